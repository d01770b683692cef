namespace Ripen.Analyses.Reading;

/// <summary>The keys of what is done to the fitted curves, in the notation of <see cref="Keys"/>.</summary>
internal static class CurveKeys
{
    public const string Outline = """
        waning | keys | The treatment effect fades to nothing between two times.
          from | time | When it starts to fade.
          to | time | When it has gone.
        background | keys | The general population's mortality.
          table | file or keys | A life table: plain, from the ONS, or from the Human Mortality Database.
            male | file | The males' table, where each sex has a file.
            female | file | The females' table.
          period | text | The sheet or year, where the file has several. | the latest
          age | number | The age at time 0. | from the trial's columns
          male | number | The share who are male. | from the trial's columns
          mix | static/dynamic/individual | Average the sexes' rates, their survival, or the patients' survival. | static
          apply | after-trial/always/floor/likelihood/none | How it joins the model's hazard; `none` keeps it for evidence and comparison. | after-trial
        """;
}
