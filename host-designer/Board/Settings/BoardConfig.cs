using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using NanoFilter.Design;
using NanoFilter.Design.Specs;
using NanoFilter.Firmware;
using NanoFilter.Formats.Documents;
using NanoFilter.Formats.Files;

namespace NanoFilter.Board;

/// <summary>What nf.config says. Every key may be left out.</summary>
/// <param name="Port">The host's end of the link.</param>
/// <param name="Wanted">The part that the firmware gets.</param>
internal sealed partial record BoardConfig(string? Port, WantedSettings Wanted)
{
    public const string FileName = "nf.config";
    public const string DefaultTarget = "ESP32_REV0";
    public const int MinBaud = Settings.MinBaud,
        MaxBaud = Settings.MaxBaud,
        MaxAdcZero = Settings.MaxAdcCode;
    public const string EngineKey = "native";
    public const string ProjectKey = "project";
    public const string LoopKey = "loop_us";
    public const string CyclesKey = "cycles_per_instruction";

    /// <summary>The same as the time for the work of an x64 instruction.</summary>
    private const string InstructionKey = "instruction_ns";

    public static BoardConfig None { get; } = new(null, WantedSettings.None);

    /// <summary>The nanoFramework image, as nanoff names it, if one is stated.</summary>
    public string? Target => Wanted.Target;

    public string Image => Target ?? DefaultTarget;

    public Chip Chip => Wanted.Chip;

    /// <summary>The stated ones, or none.</summary>
    public string[] ChannelNames => Wanted.Names ?? [];

    /// <summary>Whether the board's image has the native engine.</summary>
    public bool HasEngine { get; init; }

    /// <summary>The full path of the folder of the app that the board runs, if it runs one.</summary>
    public string? Project { get; init; }

    /// <summary>What is stated, and the defaults for the rest.</summary>
    public Settings Settings => Wanted.Over(new Settings(Chip));

    /// <summary>Only an app's code says how many it has, so they are counted by their names.</summary>
    public int Channels => Project is null ? Settings.InputAdcChannels.Length : Math.Max(1, ChannelNames.Length);

    public BoardProfile Profile =>
        new()
        {
            Chip = Chip,
            Output = Settings.Output,
            Speed = Measured is null ? BoardSpeed.Of(Image) : Measured with { ClockHz = BoardSpeed.Of(Chip).ClockHz },
            Inputs = Channels,
            HasEngine = HasEngine,
            HasSensor = Project is not null,
            IsMeant = true,
        };

    private BoardSpeed? Measured { get; init; }

    /// <summary>The same for a board that has this image. Throws if the file does not suit its chip.</summary>
    public BoardConfig For(string target)
    {
        Wanted.RequireChip(Chip.OfImage(target));
        return Target is null ? (this with { Wanted = Wanted with { Target = target } }).Checked() : this;
    }

    /// <summary>A name for each of a board's channels.</summary>
    public string[] ChannelNamesOn(BoardInfo board) => Wanted.NamesOn(board);

    /// <summary>The nearest file in the folder or above it, or else the defaults.</summary>
    public static BoardConfig Find(string folder) => PathFrom(folder) is { } path ? Read(path) : None;

    /// <summary>The file that the job names, or else the nearest.</summary>
    public static BoardConfig Of(Work work) => work.ConfigPath is { } path ? Read(path) : Find(work.Folder);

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
            ProjectKey,
            .. SettingKey.All.Select(key => key.Name),
            LoopKey,
            CyclesKey,
            InstructionKey,
        ]);
        WantedSettings wanted = table["target"] is { } named
            ? new() { Target = TargetIn(named), TargetAt = named.At }
            : WantedSettings.None;
        Take(SettingKey.Baud, node => node.AsInteger(Settings.MinBaud, Settings.MaxBaud));
        Take(SettingKey.TxPin, node => node.AsInteger());
        Take(SettingKey.RxPin, node => node.AsInteger());
        Take(SettingKey.InputAdc, node => node.AsInteger());
        Take(SettingKey.MonitorAdc, node => node.AsInteger());
        if (table[SettingKey.InputAdcs.Name] is { } inputs)
        {
            wanted = wanted.WithInputs(InputsIn(inputs, table[SettingKey.InputAdc.Name]), inputs.At);
        }

        if (table[SettingKey.Names.Name] is { } names)
        {
            wanted = wanted.WithNames(Board.ChannelNames.In(names), names.At);
        }

        Take(SettingKey.Output, node => (int)OutputIn(node));
        if (table[SettingKey.OutputPin.Name] is { } pin)
        {
            // The pin of a DAC names its channel too.
            wanted = wanted.With(SettingKey.OutputPin, pin.AsInteger(), pin.At);
            int dac = Array.IndexOf(wanted.Chip.DacPins, pin.AsInteger());
            bool isForDac = table[SettingKey.Output.Name] is not { } output || OutputIn(output) == OutputKind.Dac;
            wanted = wanted.With(SettingKey.OutputDac, isForDac && dac >= 0 ? dac : null, pin.At);
        }

        Take(SettingKey.OutputDac, node => node.AsInteger(0, 1));
        Take(SettingKey.TestDac, node => node.AsInteger(0, 1));
        Take(SettingKey.AdcZero, node => node.AsInteger(0, Settings.MaxAdcCode));
        Take(SettingKey.FilterMemory, node => node.AsInteger(Settings.MinHeapBytes >> 10, Settings.MaxHeapBytes >> 10));
        return new BoardConfig(table["port"]?.AsText(), wanted)
        {
            Measured = SpeedIn(table, BoardSpeed.Of(wanted.Chip)),
            HasEngine = table[EngineKey]?.AsFlag() ?? false,
            Project = table[ProjectKey] is { } project ? ProjectIn(project, table[EngineKey]) : null,
        }.Checked();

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
        : channels.Distinct().Count() < channels.Length ? ("has a channel twice", "Name each once.")
        : null;

    private static string TargetIn(Node node) =>
        Targets.Resolve(node.AsText()) ?? throw node.Error($"is not an image for {Targets.ChipNames}", Targets.Advice);

    private static string ProjectIn(Node folder, Node? engine) =>
        engine?.AsFlag() == true
            ? throw engine.Error($"is for the chip's own ADC, and {ProjectKey} names an app", "Remove one of the two.")
        : folder.AsText() is not "" and var path && !path.Any(char.IsControl)
            ? Path.GetFullPath(path.Replace('\\', '/'), Path.GetDirectoryName(Path.GetFullPath(folder.At.File))!)
        : throw folder.Error("is not a folder", "Give the app's, from the folder of this file.");

    private static OutputKind OutputIn(Node node)
    {
        string[] names = [.. Enum.GetValues<OutputKind>().Select(output => output.Name)];
        return names.Contains(Names.Fold(node.AsText()))
            ? Enum.Parse<OutputKind>(Names.Fold(node.AsText()), ignoreCase: true)
            : throw node.Error("is not an output", $"Give {string.Join(", ", names[..^1])} or {names[^1]}.");
    }

    private static int[] InputsIn(Node list, Node? single)
    {
        int[] channels = [.. list.AsOneOrMore().Select(item => item.AsInteger())];
        return FaultInInputs(channels) is var (problem, fix) ? throw list.Error(problem, fix)
            : single is not null && single.AsInteger() != channels[0]
                ? throw single.Error($"is not the first of {SettingKey.InputAdcs.Name}", "Remove this line.")
            : channels;
    }

    private static BoardSpeed? SpeedIn(Table table, BoardSpeed chip) =>
        (table[LoopKey], table[CyclesKey], table[InstructionKey]) switch
        {
            (null, null, null) => null,
            (_, not null, { } old) => throw old.Error($"says again what {CyclesKey} does", "Remove this line."),
            ({ } loop, { } cycles, _) => Calibrated(chip, loop, Positive(cycles)),
            ({ } loop, _, { } old) => Calibrated(chip, loop, chip.CyclesOf(Positive(old))),
            var (loop, cycles, old) => throw (loop ?? cycles ?? old)!.Error(
                "is half of a calibration",
                $"Give both {LoopKey} and {CyclesKey}, as `nanofilter bench` prints them."
            ),
        };

    private static BoardSpeed Calibrated(BoardSpeed chip, Node loop, double cycles) =>
        chip with { MeasuredLoopMicros = Positive(loop), CyclesPerInstruction = cycles };

    private static double Positive(Node node) =>
        node.AsNumber() is > 0 and var value
            ? value
            : throw node.Error("is not above 0", "Copy it from what `nanofilter bench` prints.");

    [GeneratedRegex(@"(?<==\s*)[^\s#]+")]
    private static partial Regex Value();

    private BoardConfig Checked()
    {
        Settings settings = Settings;
        Wanted.RequireNamesFor();
        if (HasEngine)
        {
            Wanted.RequireEngineFit(settings);
        }

        return this.WithConsoleChecked();
    }
}
