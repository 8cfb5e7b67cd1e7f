using System.Globalization;
using System.Text;
using NanoFilter.Formats.Documents;
using NanoFilter.Formats.Specs;

namespace NanoFilter.Tests.Formats;

public sealed class SpecFileTests : IDisposable
{
    private const string Edges = "rate = 1000;type = 'lowpass';pass = 100;stop = 150";
    private const string Lowpass = Edges + ";ripple_db = 0.5;attenuation_db = 40";

    private readonly Workspace _workspace = new();

    /// <summary>A spec, with ";" for a line break; the line at fault; and what the message must mention.</summary>
    public static TheoryData<string, int, string> Faults =>
        new()
        {
            { "", 0, "empty" },
            { "type = 'notch';at = 50;width = 2", 0, "rate" },
            { "rate = 1000;pass = 3", 0, "type" },
            { "rate = -5;type = 'notch';at = 1;width = 1", 1, "-5" },
            { "rate = '1,500';type = 'notch'", 1, "1500 or 1.500" },
            { "rate = '5 mhz';type = 'notch'", 1, "5 mhz" },
            { "rate = 1,5", 1, "TOML" },
            { "rate\u00A0= 1000", 1, "U+00A0" },
            { "rate = 1000;type = lowpass", 2, "quotes" },
            { "rate = 1000;type = 'lowpas'", 2, "\"lowpass\"" },
            { "rate = 1000;RATE = 2000", 2, "twice" },
            { "rate = 1000;name = ' ';type = 'notch'", 2, "name" },
            { Edges + ";atenuation_db = 40", 5, "attenuation_db?" },
            { Edges + ";ripple = 1", 5, "ripple_db?" },
            { Edges + ";ripple_db = 1", 2, "attenuation_db" },
            { Edges + ";ripple_db = nan", 5, "ripple_db" },
            { Edges + ";ripple_db = 1;attenuation_db = -40", 6, "minus sign" },
            { Edges + ";ripple_db = 2024-01-01", 5, "ripple_db" },
            { Edges + ";taps = 20.5", 5, "whole" },
            { Edges + ";taps = 1000000000000", 5, "8191" },
            { Edges + ";order = 65", 5, "64" },
            { Edges + ";taps = 11;order = 4", 5, "both" },
            { Edges + ";cutoff = 120;order = 4", 5, "both" },
            { Lowpass + ";pass_tolerance = 0.1", 5, "both" },
            { Lowpass + ";method = 'butterworth';taps = 11", 8, "is order" },
            { Lowpass + ";method = 'equiripple';window = 'hann'", 8, "ignored" },
            { Lowpass + ";window = 'hann';beta = 5", 8, "kaiser" },
            { Lowpass + ";method = 'elliptic';shift = 15", 8, "ignored" },
            { Lowpass + ";method = 'elliptic';linear_phase = true", 8, "IIR" },
            { Lowpass + ";method = 'elliptic';bits = 12", 8, "16 or 32" },
            { Lowpass + ";linear_phase = true;bits = 32", 8, "2 to 16" },
            { Lowpass + ";at = 50", 7, "ignored" },
            { Lowpass + ";file = 'x.txt'", 7, "ignored" },
            { "rate = 1000;type = 'lowpass';pass = 100;stop = 650;order = 2", 4, "(500 Hz)" },
            { "rate = 1000;type = 'lowpass';pass = 200;stop = 150;order = 2", 4, "highpass" },
            { "rate = 1000;type = 'lowpass';cutoff = 100", 2, "taps, or order" },
            { "rate = 1000;type = 'lowpass';cutoff = 500;order = 2", 3, "500" },
            { "rate = 1000;type = 'lowpass';cutoff = 100;taps = 9;method = 'equiripple'", 3, "pass and stop" },
            {
                "rate = 1000;type = 'lowpass';cutoff = 100;order = 2;method = 'butterworth';ripple_db = 1",
                6,
                "chebyshev1"
            },
            {
                "rate = 1000;type = 'lowpass';cutoff = 100;order = 2;method = 'elliptic';ripple_db = 1",
                2,
                "attenuation_db"
            },
            { "rate = 1000;type = 'bandpass';cutoff = 100;order = 2", 3, "[low, high]" },
            { "rate = 1000;type = 'bandpass';cutoff = [100, 200];order = 5", 4, "4 or 6" },
            { "rate = 1000;type = 'notch';at = 60;width = 2;harmonics = 9", 5, "at most 8" },
            { "rate = 1000;type = 'notch';at = 60;width = 0", 4, "width" },
            { "rate = 1000;type = 'notch';at = 60;width = 2;method = 'elliptic'", 5, "Remove" },
            { "rate = 1000;type = 'hilbert';pass = [50, 450];method = 'elliptic';order = 4", 4, "equiripple" },
            {
                "rate = 1000;type = 'multiband';taps = 9;bands = [;{from = 0, to = 90, gain = 1},;{from = 80, "
                    + "to = 500, gain = 0}]",
                6,
                "overlap"
            },
            { "rate = 1000;type = 'multiband';taps = 9;bands = [;{from = 0, to = 90, gian = 1}]", 5, "gain?" },
            { "rate = 1000;type = 'multiband';bands = [{from = 0, to = 90, gain = 1}]", 2, "tolerance" },
            { "rate = 1000;type = 'coefficients';b = []", 3, "empty" },
            { "rate = 1000;type = 'coefficients';sos = [[1, 0, 0, 1, 0]]", 3, "a0" },
            { "rate = 1000;type = 'coefficients';file = 'absent.txt'", 3, "absent.txt" },
            { "rate = 1000;order = 2;[[stage]];type = 'notch'", 2, "[[stage]]" },
            { "[[stage]];type = 'notch';rate = 1000", 3, "above" },
            {
                "rate = 1000;[[stage]];type = 'notch';at = 1;width = 1;[[stage]];type = 'notch';at = 900;width = 1",
                8,
                "Stage 2"
            },
            { "rate = 1000" + string.Concat(Enumerable.Repeat(";[[stage]];type = 'notch'", 17)), 2, "16" },
        };

    [Theory]
    [MemberData(nameof(Faults))]
    public void Fault_IsNamedWithItsLine(string text, int line, string mention)
    {
        InputException error = Assert.Throws<InputException>(() => Parse(text));
        Assert.Contains(mention, error.Message);
        Assert.Equal(new Location("my.toml", line), error.At);
        Assert.NotEmpty(error.Fix);
    }

    [Theory]
    [InlineData("[", 100_000, "16 deep")]
    [InlineData("{a=", 100_000, "16 deep")]
    [InlineData("1 ", 300_000, "512 KiB")]
    public void HugeOrDeepText_IsRefused(string piece, int count, string mention) =>
        Assert.Contains(
            mention,
            Assert.Throws<InputException>(() => Parse("b = " + string.Concat(Enumerable.Repeat(piece, count)))).Message
        );

    [Theory]
    [InlineData("'1.5 kHz'", 1500)]
    [InlineData("'1,5kHz'", 1500)]
    [InlineData("'0.07 KHZ'", 70)]
    [InlineData("'44.1k'", 44100)]
    [InlineData("' 2e3 Hz '", 2000)]
    [InlineData("'2 MHz'", 2e6)]
    [InlineData("'500 mHz'", 0.5)]
    [InlineData("48_000", 48000)]
    public void Frequency_MayCarryAUnit(string written, double hz) =>
        Assert.Equal(hz, Parse($"rate = {written};type = 'moving-average';taps = 2").RateHz);

    [Theory]
    [InlineData("utf-8")]
    [InlineData("utf-16")]
    [InlineData("latin1")]
    public void Spec_IsReadAsWindowsSavesIt_InAnyCaseAndCulture(string encodingName)
    {
        var encoding = Encoding.GetEncoding(encodingName);
        string path = _workspace.Write(
            "Glätten.toml",
            [
                .. encoding.GetPreamble(),
                .. encoding.GetBytes(
                    "# für µV\r\nRate = '1.5 kHz'\r\n[[Stage]]\r\nTYPE = 'Low-Pass'\r\nMethod = "
                        + "'Chebyshev_1'\r\nCutoff = 0.5\r\n"
                        + "Ripple-dB = '0.25 dB'\r\nOrder = 2.0\r\n"
                ),
            ]
        );
        var german = (CultureInfo)CultureInfo.InvariantCulture.Clone();
        (german.NumberFormat.NumberDecimalSeparator, german.NumberFormat.NumberGroupSeparator) = (",", ".");
        CultureInfo.CurrentCulture = german;
        FilterSpec spec = SpecFile.Read(path).Spec;
        StageSpec stage = Assert.Single(spec.Stages);
        Assert.Equal(
            ("Glätten", 1500, FilterType.Lowpass, DesignMethod.Chebyshev1, 0.5, 0.25, 2),
            (spec.Name, spec.RateHz, stage.Type, stage.Method, stage.CutoffHz[0], stage.RippleDb, stage.Order)
        );
    }

    [Fact]
    public void Bands_MayBeTablesOfTheirOwn() =>
        Assert.Equal(
            [new BandSpec(0, 1, 1, 0.5), new BandSpec(2, 2, 0, 0) { Weight = 3 }],
            Parse(
                "rate = 10;[[stage]];type = 'multiband';taps = 9;[[stage.bands]];from = 0;to = 1;gain = [1, 0.5];"
                    + "[[stage.bands]];from = 2;to = 2;gain = 0;weight = 3"
            )
                .Stages[0]
                .Bands
        );

    [Fact]
    public void MutatedSpecs_AreRefused_OrReadAsASpecThatWritesBack() =>
        TextMutations.Survive(
            File.ReadAllText(Repository.PathOf("examples/ecg.toml"))
                + "[[stage]]\ntype = 'multiband'\ntaps = 9\nbands = [{ from = 0, to = '0.1 kHz', gain = [1, 2] }]\n",
            text =>
            {
                FilterSpec spec = SpecFile.Parse(text, "my.toml").Spec;
                Assert.Equal(spec, SpecFile.Parse(SpecFile.ToText(spec), "my.toml").Spec);
            }
        );

    public void Dispose() => _workspace.Dispose();

    private static FilterSpec Parse(string text) =>
        SpecFile.Of(TomlReader.Parse(text.Replace(';', '\n'), "my.toml"), "my.toml").Spec;
}
