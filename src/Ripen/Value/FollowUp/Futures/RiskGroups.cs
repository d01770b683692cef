using Ripen.Fitting;
using Ripen.Numerics;
using Ripen.Trials;

namespace Ripen.Value.Futures;

/// <summary>Participants who share one curve.</summary>
/// <param name="Profile">The patient whose curve it is; null for the arm's, where no model has covariates.</param>
/// <param name="Members">The participants.</param>
internal sealed record RiskGroup(Patient? Profile, IReadOnlyList<Participant> Members);

/// <summary>
/// Groups participants by their own curves. A few patterns of covariates each keep theirs. Many are pooled with those
/// whose curves are nearest, over a sample of the draws, and take the curve of the member nearest to their middle.
/// </summary>
internal static class RiskGroups
{
    private const int MostGroups = 16;
    private const int ProbeDraws = 16;

    // Log cumulative hazards that vary less than this, about 4% in the hazard, are alike.
    private const double AlikeVariance = 0.0016;
    private const double LeastCumulative = 1e-9;
    private const double MostCumulative = 1e3;

    /// <param name="participants">One arm's participants.</param>
    /// <param name="arm">The arm's place in the trial.</param>
    /// <param name="endpoints">The draws of each endpoint that is recorded for these very patients.</param>
    public static IReadOnlyList<RiskGroup> Of(IReadOnlyList<Participant> participants, int arm, CurveDraws[] endpoints)
    {
        if (participants.Count == 0)
            return [];
        string[] covariates = [.. endpoints.SelectMany(CovariatesOf).Distinct()];
        if (covariates.Length == 0)
            return [new(null, participants)];

        Pattern[] patterns = [.. participants
            .GroupBy(each => KeyOf(each.Profile, covariates))
            .Select(same => new Pattern([.. same], Signature(same.First().Profile, arm, endpoints)))];
        List<Cluster> clusters = [new(patterns)];
        while (clusters.Count < MostGroups)
        {
            Cluster widest = clusters.MaxBy(cluster => cluster.IsAlike ? -1 : cluster.SumOfSquares)!;
            if (widest.IsAlike)
                break;
            clusters.Remove(widest);
            clusters.AddRange(widest.Halves());
        }
        return clusters.ConvertAll(cluster => cluster.AsGroup());
    }

    private static IEnumerable<string> CovariatesOf(CurveDraws draws) => draws.Posteriors
        .SelectMany(posterior => posterior.Candidates)
        .SelectMany(candidate => candidate.Fits[0].Model.Covariates);

    private static string KeyOf(Patient patient, string[] covariates) => string.Join('\n', covariates.Select(name =>
    {
        if (patient.Covariates?.TryGetValue(name, out double value) == true)
            return Words.Exact(value);
        if (patient.Categories?.GetValueOrDefault(name) is { } level)
            return level;
        bool isAge = name.Equals("age", StringComparison.OrdinalIgnoreCase);
        return isAge ? Words.Exact(patient.Age ?? 0) : $"{patient.Sex}";
    }));

    // The patient's log cumulative hazard at the end of the data, in each of a few draws of each endpoint.
    private static double[] Signature(Patient patient, int arm, CurveDraws[] endpoints)
    {
        var signature = new double[ProbeDraws * endpoints.Length];
        for (int e = 0; e < endpoints.Length; e++)
        {
            CurveReader reader = endpoints[e].Of(arm, patient).Readers([endpoints[e].Trial.LastTime])();
            for (int draw = 0; draw < ProbeDraws; draw++)
            {
                reader.Read(draw);
                double cumulative = Math.Clamp(reader.Cumulative(0)[0], LeastCumulative, MostCumulative);
                signature[e * ProbeDraws + draw] = Math.Log(cumulative);
            }
        }
        return signature;
    }

    private sealed record Pattern(Participant[] Members, double[] Signature);

    private sealed class Cluster
    {
        private readonly Pattern[] patterns;
        private readonly double[] mean;
        private readonly double[] squares;

        public Cluster(Pattern[] patterns)
        {
            this.patterns = patterns;
            int size = patterns.Sum(pattern => pattern.Members.Length);
            mean = new double[patterns[0].Signature.Length];
            squares = new double[mean.Length];
            foreach (Pattern pattern in patterns)
                Simd.AddScaled(mean, pattern.Members.Length / (double)size, pattern.Signature);
            foreach (Pattern pattern in patterns)
            {
                for (int k = 0; k < mean.Length; k++)
                    squares[k] += pattern.Members.Length * Math.Pow(pattern.Signature[k] - mean[k], 2);
            }
            SumOfSquares = Statistics.Mean(squares);
            IsAlike = SumOfSquares < AlikeVariance * size;
        }

        public double SumOfSquares { get; }

        public bool IsAlike { get; }

        /// <summary>Splits at the mean of the draw in which the members differ most.</summary>
        public Cluster[] Halves()
        {
            int widest = Array.IndexOf(squares, squares.Max());
            Pattern[] below = Array.FindAll(patterns, pattern => pattern.Signature[widest] < mean[widest]);
            Pattern[] above = Array.FindAll(patterns, pattern => pattern.Signature[widest] >= mean[widest]);
            return [new(below), new(above)];
        }

        public RiskGroup AsGroup()
        {
            double Distance(Pattern pattern) => pattern.Signature.Select((x, k) => Math.Pow(x - mean[k], 2)).Sum();
            Pattern middle = patterns.MinBy(Distance)!;
            return new(middle.Members[0].Profile, [.. patterns.SelectMany(pattern => pattern.Members)]);
        }
    }
}
