namespace Ripen.Trials;

/// <summary>How far the patients' disease had advanced when they joined the trial.</summary>
public enum DiseaseStage
{
    /// <summary>Not stated.</summary>
    Unknown,

    /// <summary>Early disease, treated in the hope of a cure.</summary>
    Early,

    /// <summary>Advanced or metastatic disease.</summary>
    Advanced,
}
