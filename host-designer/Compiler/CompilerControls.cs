using NanoFilter.Design;

namespace NanoFilter;

/// <summary>The controls that messages about generated code name.</summary>
internal static class CompilerControls
{
    extension(Control)
    {
        public static Control Class => new();
        public static Control Namespace => new();
    }
}
