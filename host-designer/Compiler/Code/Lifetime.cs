namespace NanoFilter.Compiler;

/// <summary>How a local carries over from one call of a kernel to the next.</summary>
internal enum Lifetime
{
    /// <summary>It starts afresh.</summary>
    Call,

    /// <summary>Its value is saved and restored.</summary>
    State,

    /// <summary>It refers to the same object again.</summary>
    Object,
}
