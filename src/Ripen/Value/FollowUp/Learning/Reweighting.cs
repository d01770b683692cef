using Ripen.Numerics;
using Ripen.Trials;

namespace Ripen.Value.Futures;

/// <summary>Bayes's rule by reweighting nodes: a group's posterior means, given one endpoint's data in each future.</summary>
internal sealed class Reweighting
{
    // The posteriors are resolved if the noise of their means has less than this share of those means' variance.
    private const double MostNoise = 0.02;

    private readonly ArmGroup group;
    private readonly Endpoint endpoint;
    private readonly int[] looks;
    private readonly DeathCount deaths;

    // The outcomes that vary. By turn, which is a place among the looks, each has a posterior mean in every future.
    private readonly List<Column> columns = [];
    private readonly float[][] roughness;
    private bool isExact = true;
    private bool sharesNoise;

    /// <param name="group">The arms.</param>
    /// <param name="endpoint">The endpoint whose data weigh the nodes.</param>
    /// <param name="looks">The follow-ups at which they do, rising.</param>
    /// <param name="futures">How many futures will be weighed, from the first.</param>
    public Reweighting(ArmGroup group, Endpoint endpoint, int[] looks, int futures)
    {
        this.group = group;
        this.endpoint = endpoint;
        this.looks = looks;
        deaths = new(group.Plan);
        Expected = new(futures == group.Plan.Draws ? group.Drawn : group.DrawnAt(..futures), group.Plan.FollowUps);
        roughness = Array.ConvertAll(looks, _ => new float[futures]);
        for (int arm = 0; arm < group.Arms.Length; arm++)
        {
            for (int place = 0; place < group.Drawn[arm].Columns.Length; place++)
            {
                if (Expected.Varies(arm, place))
                    columns.Add(new(arm, place, Array.ConvertAll(looks, _ => new float[futures])));
            }
        }
    }

    /// <summary>The posterior means, once <see cref="Finish"/> has been called.</summary>
    public Expectations Expected { get; }

    /// <summary>The expected new deaths by follow-up, once every draw's future has been weighed.</summary>
    public double[] Deaths => deaths.Means();

    /// <summary>Weighs some futures against nodes, which must not include those futures' own draws.</summary>
    public void Weigh(Range futures, Nodes nodes, Execution execution)
    {
        var table = new NodeTable(nodes, group.Study, endpoint, looks, execution);
        float[] outcomes = Prepare(table, nodes);
        StudyFuture.ForEach(group.Plan, futures, group.Study.Stage, execution, () =>
        {
            var posterior = new NodePosterior(table, outcomes);
            var scratch = new float[table.Likelihood.WholeLength];
            var statistics = new float[table.Likelihood.Length];
            long[] totals = deaths.NewTotals();
            return (draw, future) =>
            {
                CellData[] data = future.CountCells();
                deaths.Add(data, totals);
                posterior.Reset();
                for (int turn = 0; turn < looks.Length; turn++)
                {
                    table.Likelihood.Statistics(data[looks[turn]], turn, scratch, statistics);
                    Update(posterior, statistics, draw, turn);
                }
            };
        });
    }

    /// <summary>Weighs the futures of a sample against its nodes.</summary>
    public void Weigh(CheckSample sample, Nodes nodes, Execution execution)
    {
        int place = Array.IndexOf(group.Plan.Endpoints, endpoint);
        NodeTable table = sample.Tables[place];
        float[] outcomes = Prepare(table, nodes);
        execution.ForRuns(null, Expected.Count, () => new NodePosterior(table, outcomes), (start, end, posterior) =>
        {
            for (int draw = start; draw < end; draw++)
            {
                posterior.Reset();
                for (int turn = 0; turn < looks.Length; turn++)
                    Update(posterior, sample.Statistics(place, draw, turn), draw, turn);
            }
        }, StudyFuture.RunLength);
    }

    public Reweighting Finish()
    {
        foreach (Column column in columns)
        {
            for (int turn = 0; turn < looks.Length; turn++)
                Expected.Set(looks[turn], column.Arm, column.Place, column.Means[turn], sharesNoise);
        }
        return this;
    }

    /// <summary>
    /// Whether enough nodes carry the posteriors at a look. A mean of n effective draws has a noise variance of 1/n of
    /// the posterior variance, which the drawn outcome's distance from that mean estimates.
    /// </summary>
    public bool IsResolved(int look)
    {
        float[] reciprocals = roughness[Array.IndexOf(looks, look)];
        double[][] expected = group.Contrasts(Expected.After(look));
        double[][] drawn = group.Contrasts(Expected.Drawn);
        for (int c = 0; c < expected.Length; c++)
        {
            double noise = 0;
            for (int i = 0; i < reciprocals.Length; i++)
            {
                double miss = drawn[c][i] - expected[c][i];
                noise += reciprocals[i] * miss * miss / reciprocals.Length;
            }
            if (noise > MostNoise * Statistics.Variance(expected[c]))
                return false;
        }
        return isExact;
    }

    private float[] Prepare(NodeTable table, Nodes nodes)
    {
        isExact &= table.Likelihood.IsExact;
        sharesNoise |= nodes.AreSampled;
        return table.LayOut([.. columns.Select(column => nodes.Outcomes[column.Arm].Columns[column.Place])]);
    }

    private void Update(NodePosterior posterior, float[] statistics, int draw, int turn)
    {
        posterior.Update(statistics);
        roughness[turn][draw] = posterior.Roughness;
        for (int k = 0; k < columns.Count; k++)
            columns[k].Means[turn][draw] = posterior.Means[k];
    }

    private sealed record Column(int Arm, int Place, float[][] Means);
}
