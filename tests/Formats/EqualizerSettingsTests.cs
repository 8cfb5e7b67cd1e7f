using NanoFilter.Formats.Specs;

namespace NanoFilter.Tests.Formats;

public sealed class EqualizerSettingsTests : IDisposable
{
    private const string Spec = "rate = 48000\ntype = 'coefficients'\nfile = 'eq.txt'";

    private readonly Workspace _workspace = new();

    [Theory]
    [InlineData("Filter 1: ON PK Fc 100 Hz Gain -6.0 dB Q 2.00", 100, -6)]
    [InlineData("Preamp: -3 dB\nPreamp: 1,5 dB\nFilter: OFF PK Fc 100 Hz Gain 9 dB Q 1", 100, -1.5)]
    [InlineData("Filter  1: ON  PEQ  Fc  200,0 Hz  Gain  8,0 dB  BW Oct 2", 400, 4)]
    [InlineData("Filter 1: ON Modal Fc 63.500 Hz Gain -5 dB Q 9 T60 target 300 ms", 63.5, -5)]
    [InlineData("Filter 1: ON PK Fc 2\u00a0500 Hz Gain 3 dB Q 5", 2500, 3)]
    [InlineData("Filter 1: ON LSC Fc 105 Hz Gain 5.5 dB Q 0.70", 105, 2.75)]
    [InlineData("Filter 1: ON HS Fc 3000 Hz Gain -8 dB", 3000, -4)]
    [InlineData("Filter 1: ON HS Q Fc 3000 Hz Gain -8 dB Q 1", 3000, -4)]
    [InlineData("Filter 1: ON LS 12dB Fc 100 Hz Gain 20 dB", 177.83, 10)]
    [InlineData("Filter 1: ON HS 6 dB Fc 1000 Hz Gain -20 dB", 316.23, -10)]
    [InlineData("Filter 1: ON LP Fc 500 Hz", 500, -3.01)]
    [InlineData("Filter 1: ON HPQ Fc 500 Hz Q 2", 500, 6.02)]
    [InlineData("Filter 1: ON HP1 Fc 100 Hz", 10, -20.04)]
    [InlineData("Filter 1: ON LP1 Fc 10 Hz", 100, -20.04)]
    [InlineData("Filter 1: ON BP Fc 100 Hz Q 1", 161.8, -3.01)]
    [InlineData("Filter 1: ON NO Fc 60 Hz", 61.008, -3.01)]
    [InlineData("Filter 1: ON AP Fc 100 Hz Q 1", 120, 0)]
    public void Line_GivesTheGainThatItStates(string settings, double hz, double db) =>
        Assert.Equal(db, 20 * Math.Log10(Design(settings).ResponseAt(hz).Magnitude), 0.02);

    [Fact]
    public void HeadingAndUnusedSlots_ArePassedOver_AndAThousandsMarkIsKnownByTheDecimalMark()
    {
        Filter filter = Design(
            """
            Filter Settings file

            Room EQ V5.20
            Dated: 3 Mar 2024 11:26:51
            Notes: b0=1, a1=2 {left}
            Equaliser: Generic
            Filter  1: ON  PK       Fc   1,250 Hz  Gain  -4.0 dB  Q  3.000
            Filter  2: ON  None
            Filter  3: OFF PK       Fc     100 Hz  Gain   2.0 dB  Q  1.000
            """
        );
        Assert.Equal(-4, 20 * Math.Log10(filter.ResponseAt(1250).Magnitude), 0.01);
        Assert.Contains("1 filter off: 1 section", filter.Stages[0].Notes[0]);
    }

    [Theory]
    [InlineData("Filter 1: ON PK Fc 20.500 Hz Gain 3.0 dB Q 1", "eq.txt:1:", "20.5 Hz, or 20500 Hz")]
    [InlineData("Filter 1: ON PK Fc 100 Hz Gain 3 dB", "eq.txt:1:", "no Q")]
    [InlineData("Filter 1: ON PK Fc 100 Hz Gain 3 dB Q 0", "eq.txt:1:", "more than 0")]
    [InlineData("Filter 1: ON PK Fc 30000 Hz Gain 3 dB Q 1", "eq.txt:1:", "half the sample rate")]
    [InlineData("Filter 1: ON PK Fc 1 kHz Gain 3 dB Q 1", "eq.txt:1:", "no Fc in Hz")]
    [InlineData("Filter 1: ON LP Fc 100 Hz Gain 3 dB", "eq.txt:1:", "would be ignored")]
    [InlineData("Filter 1: ON LSC 48 dB Fc 100 Hz Gain 30 dB", "eq.txt:1:", "this steep")]
    [InlineData("Preamp: -1 dB\nFilter 1: ON IIR Order 1 Coefficients 1 0 1 0.5", "eq.txt:2:", "IIR cannot be read")]
    [InlineData("Preamp: -1 dB\nGraphicEQ: 25 0; 40 3", "eq.txt:2:", "GraphicEQ cannot be read")]
    [InlineData("Channel: L\nFilter: ON LP Fc 90 Hz\nChannel: R\nFilter: ON LP Fc 80 Hz", "eq.txt:3:", "one channel")]
    [InlineData("Preamp: -1 dB\n\u001b[1mFilter 1: ON LP Fc 90 Hz", "eq.txt:2:", "passed over")]
    [InlineData("Filter 1: OFF LP Fc 90 Hz", "eq.txt:", "No filter is on")]
    public void WhatCannotBeFollowed_IsRefusedAtItsLine(string settings, string place, string cause)
    {
        _workspace.Write("eq.txt", settings);
        _workspace.Run("design", _workspace.Write("eq.toml", Spec)).Expect(2, place, cause);
    }

    public void Dispose() => _workspace.Dispose();

    private Filter Design(string settings)
    {
        _workspace.Write("eq.txt", settings);
        return SpecFile.Read(_workspace.Write("eq.toml", Spec)).Design(new DesignOptions { Ideal = true });
    }
}
