using Ripen.Analyses.Reading.Tables;
using Ripen.Trials;

namespace Ripen.Analyses.Reading;

/// <summary>
/// The keys that name the columns of one table: the trial's own, or that of an endpoint with a file to itself.
/// </summary>
internal sealed class ColumnKeys
{
    private static readonly string[] OutcomeRoles = ["time", "event", "censored", "end", "death", "last-contact"];

    private static readonly string[] Roles =
        [.. OutcomeRoles, "arm", "entry", "lost", "age", "sex", "cost", "id", "start", "weight"];

    private readonly Dictionary<string, Setting> keys = [];

    private ColumnKeys(Setting trial, Endpoint endpoint, Setting outcome, Setting eventCodes)
    {
        Cut = trial["cut"];
        Endpoint = endpoint;
        Outcome = outcome;
        EventCodes = eventCodes;
    }

    /// <summary>The endpoint whose times the table holds.</summary>
    public Endpoint Endpoint { get; }

    public Setting Cut { get; }

    /// <summary>The set of keys that holds <c>event</c> and <c>censored</c>.</summary>
    public Setting Outcome { get; }

    public Setting EventCodes { get; }

    /// <summary>The keys that do name a column.</summary>
    public IEnumerable<Setting> Given => keys.Values.Where(key => key.Exists);

    /// <summary>The key that names the column with this role, whether or not it is there.</summary>
    public Setting this[string role] => keys[role];

    /// <summary>The keys of the trial's own file.</summary>
    public static ColumnKeys Of(Setting trial)
    {
        var own = new ColumnKeys(trial, Endpoint.Overall, trial["columns"], trial["event-codes"]);
        foreach (string role in Roles)
            own.keys[role] = trial["columns"][role];
        return own;
    }

    /// <summary>
    /// The keys of an endpoint's own file. Where they are silent, a header that the trial's keys name serves here too.
    /// </summary>
    public static ColumnKeys Of(Setting trial, Endpoint endpoint, InputTable table)
    {
        Setting own = trial[endpoint.Key()];
        Setting shared = trial["columns"];
        bool IsShared(string role) => shared[role].Exists && table.TryNamed(shared[role].Text()) is not null;

        // A file with headers such as pfs_time may hold overall survival as well, under the trial's headers.
        bool hasOwnHeaders = table.Columns.Any(column => TrialColumns.IsTimeOf(endpoint, column));
        bool namesOutcome = hasOwnHeaders || own["event"].Exists || own["censored"].Exists;
        Setting outcome = !namesOutcome && (IsShared("event") || IsShared("censored")) ? shared : own;
        bool sharesCodes = !namesOutcome && !own["event-codes"].Exists && trial["event-codes"].Exists;

        var found = new ColumnKeys(trial, endpoint, outcome, (sharesCodes ? trial : own)["event-codes"]);
        foreach (string role in Roles)
        {
            bool inherits = !own[role].Exists && IsShared(role) && !(hasOwnHeaders && OutcomeRoles.Contains(role));
            found.keys[role] = inherits ? shared[role] : own[role];
        }
        found.keys["event"] = outcome["event"];
        found.keys["censored"] = outcome["censored"];

        if (shared["weight"].Exists && !found["weight"].Exists)
        {
            throw own["weight"].Error($"The trial's patients are weighted, but {table.Name} has no column "
                + $"\"{shared["weight"].Text()}\". Name its weights here; if its patients are already matched, "
                + "give them a column of ones.");
        }
        return found;
    }
}
