namespace NanoFilter.Compiler;

/// <summary>What must become of a local when its kernel returns and is called again.</summary>
internal enum Lifetime
{
    /// <summary>It starts afresh.</summary>
    Call,

    /// <summary>Its value is saved and restored.</summary>
    State,

    /// <summary>It refers to the same object again.</summary>
    Object,
}
