namespace Ripen.Analyses.Reports;

/// <summary>The sentences that describe the methods of one analysis, by topic.</summary>
internal sealed class MethodsText
{
    private readonly List<Sentence> sentences = [];

    /// <summary>The heading of the sentences that are added next; empty for none.</summary>
    public string Topic { get; set; } = "";

    /// <summary>Each topic in the order of its first sentence, with each sentence once.</summary>
    public IEnumerable<IGrouping<string, string>> ByTopic =>
        sentences.DistinctBy(sentence => sentence.Text).GroupBy(sentence => sentence.Topic, sentence => sentence.Text);

    public void Add(string sentence) => sentences.Add(new(Topic, sentence));

    public void AddRange(IEnumerable<string> more)
    {
        foreach (string sentence in more)
            Add(sentence);
    }

    private sealed record Sentence(string Topic, string Text);
}
