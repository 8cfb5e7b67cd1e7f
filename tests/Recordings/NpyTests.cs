using System.Text;
using NanoFilter.Formats.Files;
using NanoFilter.Formats.Recordings;

namespace NanoFilter.Tests.Recordings;

public sealed class NpyTests
{
    [Theory]
    [InlineData("<f8", "000000000000F8BF", -1.5, 1)]
    [InlineData(">f4", "BFC00000", -1.5, 2)]
    [InlineData("<f2", "00BE", -1.5, 3)]
    [InlineData(">i2", "FFFD", -3, 1)]
    [InlineData("<i4", "FDFFFFFF", -3, 1)]
    [InlineData("<i8", "FDFFFFFFFFFFFFFF", -3, 1)]
    [InlineData("|i1", "FD", -3, 1)]
    [InlineData("|u1", "FD", 253, 1)]
    [InlineData("<u2", "FDFF", 65533, 1)]
    public void EachType_IsRead(string type, string hex, double value, byte version) =>
        Assert.Equal([[value]], Reading.Of(File(type, "(1,)", Convert.FromHexString(hex), version: version)).Channels);

    [Theory]
    [InlineData("(3, 2)", false, "050803010409")]
    [InlineData("(3, 2)", true, "050304080109")]
    [InlineData("(2, 3)", false, "050304080109")]
    [InlineData("(2, 1, 3)", true, "050803010409")]
    public void TheLongerAxis_IsTheTime_InEitherOrder(string shape, bool isFortran, string hex) =>
        Assert.Equal(
            [[5, 3, 4], [8, 1, 9]],
            Reading.Of(File("|u1", shape, Convert.FromHexString(hex), isFortran)).Channels
        );

    [Fact]
    public void AWholeArray_ComesRowByRow()
    {
        using var stream = new MemoryStream(File("|u1", "(2, 3)", [1, 4, 2, 5, 3, 6], isFortran: true));
        Assert.Equal([1, 2, 3, 4, 5, 6], new NpyFile(stream, "a.npy").ReadAll(mostValues: 6));
    }

    [Fact]
    public void AFirstColumnThatRisesEvenly_IsTheTime_UnlessDenied()
    {
        byte[] file = Doubles("(3, 2)", 1, 7, 1.25, 9, 1.5, 8);
        Reading reading = Reading.Of(file);
        Assert.Equal([[7, 9, 8]], reading.Channels);
        Assert.Equal([1, 1.25, 1.5], reading.TimesS);
        Assert.Contains("--time-column none", reading.Recording.Notes.Single());
        Assert.Equal(4000, Reading.Of(file, new ReadSettings { TicksPerSecond = 1000 }).RateHz);
        Assert.Equal(2, Reading.Of(file, new ReadSettings { TimeColumn = "none" }).Channels.Length);
    }

    [Fact]
    public void AnArraysTime_MayPause_AndTakesTheFiltersUnit()
    {
        byte[] file = Doubles("(6, 2)", 0, 7, 10, 9, 20, 8, 9000, 1, 9010, 3, 9020, 2);
        Reading reading = Reading.Of(file, filterHz: 100);
        Assert.Equal((100, 3, 9), (reading.RateHz, reading.Recording.Gaps.Single().Row, reading.TimesS[3]));
        Assert.Contains("--time-unit", Reading.Of(file).RateError);
    }

    [Fact]
    public void Infinities_AreClipped_AndNaNIsRefusedUnlessExcused()
    {
        byte[] file = Doubles("(4,)", 1, double.NaN, double.NegativeInfinity, -2);
        Assert.Contains("sample 2", Assert.Throws<InputException>(() => Reading.Of(file)).Message);
        Assert.Equal([[1, 1, -2, -2]], Reading.Of(file, new ReadSettings { SkipBadRows = true }).Channels);
    }

    [Theory]
    [InlineData("|O", "(1,)", "objects")]
    [InlineData("<c16", "(1,)", "complex")]
    [InlineData("[('a', '<f4')]", "(1,)", "named fields")]
    [InlineData("<U1", "(1,)", "<U1")]
    [InlineData("<f8", "(3,)", "truncated")]
    [InlineData("|u1", "(2, 2, 2)", "(2, 2, 2)")]
    [InlineData("|u1", "(0,)", "no data")]
    public void WhatIsNoRecording_IsNamed(string type, string shape, string mention) =>
        Assert.Contains(
            mention,
            Assert.Throws<InputException>(() => Reading.Of(File(type, shape, new byte[16]))).Message
        );

    internal static byte[] File(string type, string shape, byte[] values, bool isFortran = false, byte version = 1)
    {
        string descr = type is ['[', ..] ? type : $"'{type}'";
        byte[] header = Encoding.ASCII.GetBytes(
            $"{{'descr': {descr}, 'fortran_order': {isFortran}, 'shape': {shape}, }}  \n"
        );
        byte[] length = BitConverter.GetBytes(header.Length)[..(version == 1 ? 2 : 4)];
        return [0x93, .. "NUMPY"u8, version, 0, .. length, .. header, .. values];
    }

    private static byte[] Doubles(string shape, params double[] values) =>
        File("<f8", shape, [.. values.SelectMany(BitConverter.GetBytes)]);
}
