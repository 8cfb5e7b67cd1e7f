using NanoFilter.Design;

namespace NanoFilter;

/// <summary>The controls that messages about boards name.</summary>
internal static class BoardControls
{
    extension(Control)
    {
        public static Control Analog => new();
        public static Control Bench => new();
        public static Control BuildIn => new();
        public static Control Config => new();
        public static Control Feed => new();
        public static Control Flash => new();
        public static Control Force => new();
        public static Control InitApp => new();
        public static Control InitFirmware => new();
        public static Control InitTarget => new();
        public static Control Input => new();
        public static Control NanoFramework => new();
        public static Control Native => new();
        public static Control Output => new();
        public static Control Port => new();
        public static Control Ports => new();
        public static Control Project => new();
        public static Control Realistic => new();
        public static Control Status => new();
        public static Control StoreAdcZero => new();
        public static Control Usb => new();
        public static Control VirtualPort => new();
        public static Control Yes => new();
    }
}
