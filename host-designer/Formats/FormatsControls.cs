using NanoFilter.Design;

namespace NanoFilter;

/// <summary>The controls that messages about files and recordings name.</summary>
internal static class FormatsControls
{
    extension(Control)
    {
        public static Control Align => new();
        public static Control Channel => new();
        public static Control Db => new();
        public static Control Decimal => new();
        public static Control ExportTarget => new();
        public static Control Format => new();
        public static Control InputFormat => new();
        public static Control InputRate => new();
        public static Control Range => new();
        public static Control Resample => new();
        public static Control Seconds => new();
        public static Control Sensor => new();
        public static Control Set => new();
        public static Control SkipBadRows => new();
        public static Control SkipLines => new();
        public static Control TimeColumn => new();
        public static Control TimeUnit => new();
        public static Control ZeroPhase => new();
    }
}
