using System.Runtime.CompilerServices;
using System.Text.Json;

namespace NanoFilter.Design;

/// <summary>Something that a user can set, named in a message. The front end says what it is called there.</summary>
internal sealed class Control([CallerMemberName] string name = "")
{
    // Like the current culture, it follows the work to other threads.
    private static readonly AsyncLocal<Func<Control, string?>?> Spelling = new();

    public static Control Align { get; } = new();
    public static Control Analog { get; } = new();
    public static Control Channel { get; } = new();
    public static Control Class { get; } = new();
    public static Control Decimal { get; } = new();
    public static Control ExportTarget { get; } = new();
    public static Control Feed { get; } = new();
    public static Control Flash { get; } = new();
    public static Control FlashFolder { get; } = new();
    public static Control Force { get; } = new();
    public static Control Format { get; } = new();
    public static Control Ideal { get; } = new();
    public static Control InitFirmware { get; } = new();
    public static Control InputFormat { get; } = new();
    public static Control InputRate { get; } = new();
    public static Control Json { get; } = new();
    public static Control Keep { get; } = new();
    public static Control Namespace { get; } = new();
    public static Control NanoFramework { get; } = new();
    public static Control Native { get; } = new();
    public static Control Output { get; } = new();
    public static Control Project { get; } = new();
    public static Control Range { get; } = new();
    public static Control Realistic { get; } = new();
    public static Control Resample { get; } = new();
    public static Control Seconds { get; } = new();
    public static Control Sensor { get; } = new();
    public static Control Set { get; } = new();
    public static Control SkipBadRows { get; } = new();
    public static Control SkipLines { get; } = new();
    public static Control Start { get; } = new();
    public static Control StoreAdcZero { get; } = new();
    public static Control TimeColumn { get; } = new();
    public static Control TimeUnit { get; } = new();
    public static Control Usb { get; } = new();
    public static Control VirtualPort { get; } = new();
    public static Control Yes { get; } = new();
    public static Control ZeroPhase { get; } = new();

    /// <summary>Such as "input-rate".</summary>
    public string Name => JsonNamingPolicy.KebabCaseLower.ConvertName(name);

    /// <summary>Whether the front end has it. A message should not send a user to look for one that it lacks.</summary>
    public bool IsOffered => Spelling.Value is not { } spelling || spelling(this) is not null;

    /// <summary>Does some work with the controls called as a front end calls them: null for one it lacks.</summary>
    public static T SpelledBy<T>(Func<Control, string?> spelling, Func<T> work)
    {
        Func<Control, string?>? outer = Spelling.Value;
        Spelling.Value = spelling;
        try
        {
            return work();
        }
        finally
        {
            Spelling.Value = outer;
        }
    }

    public override string ToString() => Spelling.Value?.Invoke(this) ?? $"the {Name.Replace('-', ' ')} option";
}
