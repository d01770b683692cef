namespace Ripen.Analyses.Reading;

/// <summary>The keys of what is done to the fitted curves, in the notation of <see cref="Keys"/>.</summary>
internal static class CurveKeys
{
    public const string Outline = """
        waning | keys | The treatment effect fades to nothing between two times. Time on treatment does not wane.
          from | time or quantity | When it starts to fade.
          to | time or quantity | When it has gone.
          over | time or quantity | How long it takes to go, in place of `to`.
          scale | log-ratio/hazard | What moves in a straight line to the control's. | log-ratio
        comparators | keys[] | Options from outside the trial, each an arm with no patients.
          name | text | Its name. `trial.control` may be this, as for a single-arm trial.
          versus | text | The arm whose hazard is multiplied. | the trial's arm, if it has only one
          hazard-ratio | quantity | Its hazard over that arm's; or one under each of `overall`, `progression` and `treatment`.
        background | keys | The general population's mortality.
          table | file or keys | A life table: plain, or as a national statistics office lays it out.
            male | file | The males' table, where each sex has a file.
            female | file | The females' table.
          period | text | The sheet or year, where the file has several. | the latest
          age | number | The age at time 0. | from the trial's columns
          male | number | The share who are male. | from the trial's columns
          ratio | quantity | The mortality ratio, which multiplies the population's hazard where it joins a curve. | 1
          mix | static/dynamic/individual | Average the sexes' rates, their survival, or the patients' survival. | static
          apply | after-trial/always/floor/likelihood/none | How it joins the model's hazard; `none` keeps it for evidence and comparison. | floor with drift, or else after-trial
        """;
}
