namespace Ripen.Trials;

/// <summary>The patients who were given one option.</summary>
public sealed class Arm
{
    internal Arm(string name, Patient[] patients)
    {
        Name = name;
        Patients = patients;
        foreach (Patient patient in patients)
        {
            Events += patient.Event ? 1 : 0;
            Followed += patient.Followed ? 1 : 0;
            LastTime = Math.Max(LastTime, patient.Time);
        }
    }

    /// <summary>The arm's name.</summary>
    public string Name { get; }

    /// <summary>Its patients, in the order given.</summary>
    public IReadOnlyList<Patient> Patients { get; }

    /// <summary>The number of deaths.</summary>
    public int Events { get; }

    /// <summary>The number of patients still in follow-up.</summary>
    public int Followed { get; }

    internal double LastTime { get; }
}
