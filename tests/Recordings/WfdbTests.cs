using NanoFilter.Formats.Recordings;

namespace NanoFilter.Tests.Recordings;

public sealed class WfdbTests : IDisposable
{
    private readonly Workspace _workspace = new();

    // Each holds the codes 100, −3 and 5.
    [Theory]
    [InlineData("16", "6400FDFF0500")]
    [InlineData("16+2", "AAAA6400FDFF0500")]
    [InlineData("61", "0064FFFD0005")]
    [InlineData("24", "640000FDFFFF050000")]
    [InlineData("32", "64000000FDFFFFFF05000000")]
    [InlineData("80", "E47D85")]
    [InlineData("160", "6480FD7F0580")]
    [InlineData("212", "64F0FD0500")]
    public void EachFormat_GivesPhysicalValues(string format, string hex)
    {
        string header = $"# made up\r\nr 1 360/720 3 10:00:00\r\nr.dat {format} 4(-4)/uV 12 9 0 0 0 V 1\r\n";
        Reading reading = Read(header, hex);
        Assert.Equal([26, 0.25, 2.25], reading.Channels[0]);
        Assert.Equal(("V 1 [uV]", 360, ""), (reading.Names, reading.RateHz, reading.Warnings));
    }

    [Fact]
    public void WhatTheHeaderLeavesOut_TakesItsDefault()
    {
        Reading reading = Read("r 2\nr.dat 212 100 11 1024\nr.dat 212\n", "6404C8" + "00F438");
        Assert.Equal([[1, 0], [1, -1]], reading.Channels);
        Assert.Equal(("ch1 [mV]|ch2 [mV]", 250), (reading.Names, reading.RateHz));
        Assert.Contains("Signal 2 is not calibrated", reading.Warnings);
    }

    [Fact]
    public void Signals_MayHaveTheirOwnFiles_Rates_AndSkews()
    {
        _workspace.Write("s.dat", Convert.FromHexString("818283"));
        const string Header = "r 3 100 3\nr.dat 80x2 1\nr.dat 80:1 1\ns.dat 80 1\n",
            Hex = "818290838491858692";
        Assert.Equal([[17, 18, double.NaN], [1, 2, 3]], Read(Header, Hex).Channels);
        Reading fast = Read(Header, Hex, new ReadSettings { Channels = ["1"] });
        Assert.Equal([[1, 2, 3, 4, 5, 6]], fast.Channels);
        Assert.Equal(200, fast.RateHz);
    }

    [Fact]
    public void InvalidSamples_StayMissingUnlessHeld_AndAShortFileIsAWarning()
    {
        const string Header = "r 1 100 9\nr.dat 16 1\n",
            Hex = "0080070000800300FF";
        Reading reading = Read(Header, Hex);
        Assert.Equal([double.NaN, 7, double.NaN, 3], reading.Channels[0]);
        Assert.Equal([7, 7, 7, 3], Read(Header, Hex, new ReadSettings { SkipBadRows = true }).Channels[0]);
        Assert.Contains("2 missing or invalid samples", reading.Warnings);
        Assert.Contains("truncated", reading.Warnings);
    }

    [Theory]
    [InlineData("r/2 1 100 6\n~ 3\nr_1 3\n", "r_1.hea")]
    [InlineData("r 1 100\nr.dat 516 1\n", "format 516")]
    [InlineData("r 1 100\nother.dat 16 1\n", "other.dat")]
    [InlineData("r 2 100\nr.dat 16 1\n", "promises 2")]
    [InlineData("1.5\n2.5\n", "WFDB header")]
    public void WhatCannotBeRead_IsNamed(string header, string mention) =>
        Assert.Contains(mention, Assert.Throws<InputException>(() => Read(header, "0100")).Message);

    [Fact]
    public void TheDataFile_IsNotReadAsText_NorWrittenOver()
    {
        string header = _workspace.Write("r.hea", "r 1 1000\nr.dat 80 1\n"),
            data = _workspace.Write("r.dat", "1\n2\n3\n"),
            spec = _workspace.Write("f.toml", "rate = 1000\ntype = \"moving-average\"\ntaps = 2\n");
        _workspace.Run("inspect", data).Expect(2, "r.hea");
        _workspace.Run("run", spec, header, "-o", data).Expect(2, "replace this input");

        // Codes that pass through those of digits and line ends, and no header to tell.
        byte[] codes = [.. Enumerable.Range(0, 80).SelectMany(n => new[] { (byte)(40 + 39 * Math.Sin(n)), (byte)0 })];
        _workspace.Run("inspect", _workspace.Write("lone.dat", codes)).Expect(2, ".hea");
    }

    public void Dispose() => _workspace.Dispose();

    private Reading Read(string header, string hex, ReadSettings? settings = null)
    {
        _workspace.Write("r.dat", Convert.FromHexString(hex));
        return Reading.Open(_workspace.Write("r.hea", header), settings);
    }
}
