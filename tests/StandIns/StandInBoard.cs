using System.Text.Json;

namespace NanoFilter.StandIns;

/// <summary>What befalls the debugger's packets.</summary>
internal enum LineFault
{
    None,

    /// <summary>Some requests are lost.</summary>
    LostRequests,

    /// <summary>Some requests are carried out, and their replies are lost.</summary>
    LostReplies,

    /// <summary>Some replies come only with the next one.</summary>
    LateReplies,

    /// <summary>Some replies have a wrong byte, which no checksum shows.</summary>
    WrongBytes,

    /// <summary>Every reply breaks off within its header.</summary>
    CutReplies,
}

/// <summary>The board behind a port. The port is a plain file, which holds this as JSON.</summary>
internal sealed record StandInBoard
{
    public const string Engine = "NanoFilter.Native";
    public const uint EngineChecksum = 0xA7B48D3A;

    /// <summary>Those of nf-interpreter a3e8139a1.</summary>
    public static IReadOnlyDictionary<string, uint> StockChecksums { get; } =
        new Dictionary<string, uint>
        {
            ["mscorlib"] = 0x1549C856,
            ["nanoFramework.Hardware.Esp32"] = 0x6A20A689,
            ["nanoFramework.Runtime.Events"] = 0x0EAB00C9,
            ["nanoFramework.Runtime.Native"] = 0x0EAE898B,
            ["nanoFramework.System.Text"] = 0x8E6EB73D,
            ["System.Device.Adc"] = 0xE5B80F0B,
            ["System.Device.Dac"] = 0x02B3E860,
            ["System.Device.Gpio"] = 0x097E7BC5,
            ["System.Device.Pwm"] = 0xABF532C3,
            ["System.IO.FileSystem"] = 0x1777E2FE,
            ["System.IO.Ports"] = 0xB798CE30,
        };

    public string Chip { get; set; } = "ESP32 (ESP32-D0WDQ6 (revision v1.0))";

    public int CrystalMhz { get; set; } = 40;

    public bool NeedsBootButton { get; set; }

    /// <summary>Linux gives a CP2102 no more than this, and does not say so.</summary>
    public int BridgeMaxBaud { get; set; } = 1_000_000;

    /// <summary>The speed above which a long transfer breaks off, though a short one does not.</summary>
    public int SteadyBaud { get; set; } = int.MaxValue;

    /// <summary>Whether nanoff's listener ends as it starts, as on a busy computer, and hears no reply.</summary>
    public bool IsMissedByNanoff { get; set; }

    /// <summary>How many more erasures through the debugger leave the old program in place.</summary>
    public int FailedErasures { get; set; }

    /// <summary>Whether the debugger is silent until the chip is restarted.</summary>
    public bool IsHung { get; set; }

    public LineFault Line { get; set; }

    public bool IsOffline { get; set; }

    /// <summary>A file that the drive will not take.</summary>
    public string? RefusedFile { get; set; }

    /// <summary>Whether the deployment partition loses what is written, after the write was verified.</summary>
    public bool LosesImage { get; set; }

    /// <summary>Whether the program ends as soon as it has started.</summary>
    public bool Crashes { get; set; }

    /// <summary>Null on a blank chip.</summary>
    public string? Target { get; set; }

    public string ClrVersion { get; set; } = "1.17.0.339";

    /// <summary>What nanoff installs if it is given no version.</summary>
    public string NewestVersion { get; set; } = "1.17.0.77";

    /// <summary>The checksum of the native engine in its image, if that has one.</summary>
    public uint? OwnEngine { get; set; }

    /// <summary>Whether the image is from before the command for files lost its name's length.</summary>
    public bool HasOldFileCommand { get; set; }

    /// <summary>Its Wi-Fi settings, whose last byte has the options. Empty in an image that has none.</summary>
    public byte[] Wifi { get; set; } = [.. "WN1"u8, .. new byte[8], .. "home"u8, .. new byte[92], 0x0E];

    public byte[] Deployment { get; set; } = [];

    public Dictionary<string, byte[]> Files { get; set; } = [];

    public bool IsWifiOn => Wifi is [.., var options] && (options & 2) != 0;

    public bool WasFullyRebooted { get; set; } = true;

    public int Erasures { get; set; }

    /// <summary>Images of another series have another System.IO.Ports, and only the original chip has a DAC.</summary>
    public Dictionary<string, uint> Checksums() =>
        StockChecksums
            .Where(native => native.Key != "System.Device.Dac" || Chip.StartsWith("ESP32 ", StringComparison.Ordinal))
            .Concat(OwnEngine is { } own ? [new(Engine, own)] : Array.Empty<KeyValuePair<string, uint>>())
            .ToDictionary(
                native => native.Key,
                native =>
                    native.Key == "System.IO.Ports" && Version.Parse(ClrVersion).Minor != 17 ? 0x0BADC0DE : native.Value
            );

    /// <summary>Writes as image 1.17.0.339 does: over a file's start, leaving its tail, or at its end.</summary>
    public bool WriteFile(string name, int offset, byte[] data)
    {
        byte[] old = Files.GetValueOrDefault(name, []);
        if (name == RefusedFile || (offset != 0 && offset != old.Length))
        {
            return false;
        }

        Files[name] = [.. old[..offset], .. data, .. old.Skip(offset + data.Length)];
        return true;
    }

    public static StandInBoard Load(string port) => JsonSerializer.Deserialize<StandInBoard>(File.ReadAllText(port))!;

    public void Save(string port) => File.WriteAllText(port, JsonSerializer.Serialize(this));
}
