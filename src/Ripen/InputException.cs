namespace Ripen;

/// <summary>The input cannot be analysed. The message names the value at fault and the remedy.</summary>
public sealed class InputException : Exception
{
    /// <summary>Creates the error with a message that lets the user act.</summary>
    public InputException(string message) : base(message) { }

    /// <summary>Creates the error with a message and the failure that led to it.</summary>
    public InputException(string message, Exception innerException) : base(message, innerException) { }
}
