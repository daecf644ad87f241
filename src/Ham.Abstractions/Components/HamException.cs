namespace Ham.Abstractions;

/// <summary>A failure that a user can act on. Its message is shown as it is, with no stack trace.</summary>
public class HamException : Exception
{
    /// <summary>Creates the failure from a message that names the cause and what to change.</summary>
    public HamException(string message)
        : base(message)
    {
    }

    /// <summary>Creates the failure from a message and the exception behind it.</summary>
    public HamException(string message, Exception innerException)
        : base(message, innerException)
    {
    }
}
