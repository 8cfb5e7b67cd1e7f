using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using NanoFilter.Design;
using NanoFilter.Firmware;
using NanoFilter.Formats.Documents;
using NanoFilter.Formats.Files;

namespace NanoFilter.Board;

/// <summary>What nf.config says. Every key may be left out.</summary>
/// <param name="Target">The nanoFramework image, as nanoff names it.</param>
/// <param name="Port">The host's end of the link.</param>
/// <param name="Wanted">The part that the firmware gets.</param>
internal sealed partial record BoardConfig(string? Target, string? Port, WantedSettings Wanted)
{
    public const string FileName = "nf.config";
    public const string DefaultTarget = "ESP32_REV0";
    public const int MinBaud = Settings.MinBaud,
        MaxBaud = Settings.MaxBaud,
        MaxAdcZero = Settings.MaxAdcCode;
    public const string EngineKey = "native";
    public const string LoopKey = "loop_us";
    public const string CyclesKey = "cycles_per_instruction";

    /// <summary>The same as the time for the work of an x64 instruction.</summary>
    private const string InstructionKey = "instruction_ns";

    private const string ChannelAdvice = "Give 0 to 7, not the GPIO: GPIO34 is channel 6.";

    public static BoardConfig None { get; } = new(null, null, WantedSettings.None);

    public BoardSpeed Speed { get; init; } = BoardSpeed.Estimate;

    /// <summary>Whether the board's image has the native engine.</summary>
    public bool HasEngine { get; init; }

    /// <summary>What is stated, and the defaults for the rest.</summary>
    public Settings Settings => Wanted.Over(new Settings());

    public int Channels => Settings.InputAdcChannels.Length;

    public BoardProfile Profile =>
        new()
        {
            Speed = Speed,
            Inputs = Channels,
            HasEngine = HasEngine,
            IsMeant = true,
        };

    /// <summary>The nearest file in the folder or above it, or else the defaults.</summary>
    public static BoardConfig Find(string folder) => PathFrom(folder) is { } path ? Read(path) : None;

    public static string? PathFrom(string folder) =>
        Path.GetFullPath(FileName, Path.GetFullPath(folder)) is var path && File.Exists(path) ? path
        : Directory.GetParent(Path.TrimEndingDirectorySeparator(folder)) is { } parent ? PathFrom(parent.FullName)
        : null;

    public static BoardConfig Read(string path) => Of(TomlReader.Read(path));

    public static BoardConfig Of(Table table)
    {
        table.AllowOnly([
            "target",
            "port",
            EngineKey,
            .. SettingKey.All.Select(key => key.Name),
            LoopKey,
            CyclesKey,
            InstructionKey,
        ]);
        string? target = table["target"] is { } named ? TargetIn(named) : null;
        bool hasPsram = target?.Contains("PSRAM", StringComparison.Ordinal) ?? false;
        WantedSettings wanted = WantedSettings.None;
        Take(SettingKey.Baud, node => node.AsInteger(Settings.MinBaud, Settings.MaxBaud));
        Take(SettingKey.TxPin, node => PinIn(node, isOutput: true, hasPsram));
        Take(SettingKey.RxPin, node => PinIn(node, isOutput: false, hasPsram));
        Take(SettingKey.InputAdc, AdcChannelIn);
        if (table[SettingKey.InputAdcs.Name] is { } inputs)
        {
            wanted = wanted.WithInputs(InputsIn(inputs, table[SettingKey.InputAdc.Name]), inputs.At);
        }

        Take(SettingKey.MonitorAdc, AdcChannelIn);
        Take(SettingKey.OutputDac, node => node.AsInteger(0, 1));
        Take(SettingKey.TestDac, node => node.AsInteger(0, 1));
        Take(SettingKey.AdcZero, node => node.AsInteger(0, Settings.MaxAdcCode));
        Take(SettingKey.FilterMemory, node => node.AsInteger(Settings.MinHeapBytes >> 10, Settings.MaxHeapBytes >> 10));
        wanted.Over(new Settings());
        return new BoardConfig(target, table["port"]?.AsText(), wanted)
        {
            Speed = SpeedIn(table),
            HasEngine = table[EngineKey]?.AsFlag() ?? false,
        }.WithConsoleChecked();

        void Take(SettingKey key, Func<Node, int> read) =>
            wanted = table[key.Name] is { } node ? wanted.With(key, read(node), node.At) : wanted;
    }

    /// <summary>Changes the number on one line of a file, and no other byte.</summary>
    public static void Rewrite(Location at, int value)
    {
        byte[] bytes = File.ReadAllBytes(at.File);
        string[] lines = TextFile.Decode(bytes, out Encoding encoding).Split('\n');
        lines[at.Line - 1] = Value().Replace(lines[at.Line - 1], value.ToString(CultureInfo.InvariantCulture), 1);
        ReadOnlySpan<byte> mark = bytes.StartsWith(encoding.Preamble) ? encoding.Preamble : [];
        OutputFile.Update(at.File, [.. mark, .. encoding.GetBytes(string.Join('\n', lines))]);
    }

    /// <summary>What is wrong with a list of input channels, as the end of a sentence, and what to do.</summary>
    public static (string Problem, string Fix)? FaultInInputs(int[] channels) =>
        channels.Length > Settings.MaxInputs
            ? ($"has {channels.Length} channels", $"Give at most {Settings.MaxInputs}.")
        : channels.Where(channel => !Settings.IsAdcChannel(channel)).ToArray() is [var wrong, ..]
            ? ($"has {wrong}, which is not an ADC channel", ChannelAdvice)
        : channels.Distinct().Count() < channels.Length ? ("has a channel twice", "Name each once.")
        : null;

    /// <summary>Whether the name of an image or a chip is that of an ESP32 variant, which has other pins.</summary>
    public static bool IsOtherChip(string name) => OtherChip().IsMatch(name);

    private static string TargetIn(Node node)
    {
        string target = node.AsText();
        if (!TargetName().IsMatch(target) || IsOtherChip(target))
        {
            throw node.Error(
                "is not an image for the original ESP32, whose DAC and pins the firmware needs",
                "Name one such as ESP32_REV0, ESP32_REV3, ESP32_PSRAM_REV3 or ESP32_PICO."
            );
        }

        return target.StartsWith("ESP", StringComparison.OrdinalIgnoreCase) ? target.ToUpperInvariant() : target;
    }

    private static int PinIn(Node node, bool isOutput, bool hasPsram) =>
        Esp32Pins.Obstacle(node.AsInteger(), isOutput, hasPsram) is { } obstacle
            ? throw node.Error($"names a GPIO that {obstacle}", "Choose another, such as 18, 19, 32 or 33.")
            : node.AsInteger();

    private static int AdcChannelIn(Node node) =>
        Settings.IsAdcChannel(node.AsInteger())
            ? node.AsInteger()
            : throw node.Error("is not an ADC channel", ChannelAdvice);

    private static int[] InputsIn(Node list, Node? single)
    {
        int[] channels = [.. list.AsOneOrMore().Select(item => item.AsInteger())];
        return FaultInInputs(channels) is var (problem, fix) ? throw list.Error(problem, fix)
            : single is not null && single.AsInteger() != channels[0]
                ? throw single.Error($"is not the first of {SettingKey.InputAdcs.Name}", "Remove this line.")
            : channels;
    }

    private static BoardSpeed SpeedIn(Table table) =>
        (table[LoopKey], table[CyclesKey], table[InstructionKey]) switch
        {
            (null, null, null) => BoardSpeed.Estimate,
            (_, not null, { } old) => throw old.Error($"says again what {CyclesKey} does", "Remove this line."),
            ({ } loop, { } cycles, _) => Calibrated(loop, Positive(cycles)),
            ({ } loop, _, { } old) => Calibrated(loop, BoardSpeed.Estimate.CyclesOf(Positive(old))),
            var (loop, cycles, old) => throw (loop ?? cycles ?? old)!.Error(
                "is half of a calibration",
                $"Give both {LoopKey} and {CyclesKey}, as `nanofilter bench` prints them."
            ),
        };

    private static BoardSpeed Calibrated(Node loop, double cycles) =>
        BoardSpeed.Estimate with { MeasuredLoopMicros = Positive(loop), CyclesPerInstruction = cycles };

    private static double Positive(Node node) =>
        node.AsNumber() is > 0 and var value
            ? value
            : throw node.Error("is not above 0", "Copy it from what `nanofilter bench` prints.");

    [GeneratedRegex(@"(?<==\s*)[^\s#]+")]
    private static partial Regex Value();

    [GeneratedRegex(@"^[A-Za-z][\w.]*\z")]
    private static partial Regex TargetName();

    [GeneratedRegex(@"ESP32[_-]?[SCHP]\d|AtomS3|FEATHER|KALUGA", RegexOptions.IgnoreCase)]
    private static partial Regex OtherChip();
}
