namespace Ripen.Trials;

/// <summary>The patients who were given one option. A comparator from outside the trial is an arm with none.</summary>
public sealed class Arm
{
    internal Arm(string name, Patient[] patients)
    {
        Name = name;
        Patients = patients;
        double sum = 0;
        double sumOfSquares = 0;
        double largest = patients.Length == 0 ? 1 : Array.ConvertAll(patients, static patient => patient.Weight).Max();
        if (largest == 0)
            throw new InputException($"Every patient of \"{name}\" has a weight of 0. Give some a weight, or leave the arm out.");

        foreach (Patient patient in patients)
        {
            Events += patient.Event ? 1 : 0;
            Followed += patient.Followed ? 1 : 0;
            LastTime = Math.Max(LastTime, patient.Time);
            double relative = patient.Weight / largest;
            IsWeighted |= relative != 1;
            sum += relative;
            sumOfSquares += relative * relative;
        }

        // Kish's effective size is (Σw)²/Σw², so the weights sum to it once each is multiplied by Σw/Σw².
        double scale = patients.Length == 0 ? 0 : sum / sumOfSquares;
        EffectiveSize = sum * scale;
        Weights = Array.ConvertAll(patients, patient => patient.Weight / largest * scale);
    }

    /// <summary>The arm's name.</summary>
    public string Name { get; }

    /// <summary>Its patients, in the order given.</summary>
    public IReadOnlyList<Patient> Patients { get; }

    /// <summary>The number of deaths.</summary>
    public int Events { get; }

    /// <summary>The number of patients still in follow-up.</summary>
    public int Followed { get; }

    /// <summary>The number of unweighted patients that would say as much: (Σw)²/Σw², over the case weights w.</summary>
    public double EffectiveSize { get; }

    /// <summary>
    /// The power of each patient's likelihood: the case weights, scaled to sum to <see cref="EffectiveSize"/>.
    /// </summary>
    internal double[] Weights { get; }

    /// <summary>Whether the patients' weights differ. If they do not, all <see cref="Weights"/> are 1.</summary>
    internal bool IsWeighted { get; }

    internal bool HasPatients => Patients.Count > 0;

    internal double LastTime { get; }
}
