namespace Ripen.Design;

/// <summary>
/// The times and costs of one arm, deaths first. A simulation fills the same one again for each trial.
/// </summary>
internal sealed class ArmData(int patients)
{
    private int censored;

    public double[] Time { get; } = new double[patients];

    public double[] Cost { get; } = new double[patients];

    public int Deaths { get; private set; }

    public int Count => Time.Length;

    public void Clear()
    {
        Deaths = 0;
        censored = 0;
    }

    public void Add(double time, bool died, double cost)
    {
        int index = died ? Deaths : Count - 1 - censored;
        Time[index] = time;
        Cost[index] = cost;
        if (died)
            Deaths++;
        else
            censored++;
    }

    /// <summary>How many patients, from the first, have a cost that enters the likelihood as a density.</summary>
    public int Costed(CensoredCosts treatment) => treatment == CensoredCosts.Accrual ? Count : Deaths;
}
