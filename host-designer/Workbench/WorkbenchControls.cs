using NanoFilter.Design;

namespace NanoFilter;

/// <summary>The controls that messages about jobs name.</summary>
internal static class WorkbenchControls
{
    extension(Control)
    {
        public static Control FlashFolder => new();
        public static Control Ideal => new();
        public static Control Json => new();
        public static Control Keep => new();
        public static Control Start => new();
    }
}
