using NanoFilter.Formats.Recordings;

namespace NanoFilter.Tests.Recordings;

public sealed class EdfTests
{
    private static readonly EdfSample.Signal Plain = new("Fz", 2, [1, 2, 3, 4, 5, 6]);

    [Theory]
    [InlineData(false, 2048)]
    [InlineData(true, 8_000_000)]
    public void Codes_BecomePhysicalValues(bool isBdf, int top)
    {
        int[] codes = [-top, top, 0, top / 2];
        Reading reading = Reading.Of(
            new EdfSample(
                new("EEG", 2, codes) { Digital = (-top, top), Physical = (-50, 150) },
                new("EEG", 2, codes) { Digital = (-top, top), Physical = (8, -8) }
            )
            {
                IsBdf = isBdf,
            }.Bytes()
        );
        Assert.Equal(("EEG [µV]|EEG 2 [µV]", 4, ""), (reading.Names, reading.RateHz, reading.Warnings));
        Assert.Equal([-50, 150, 50, 100], reading.Channels[0].Select(value => Math.Round(value, 9)));
        Assert.Equal([8, -8, 0, -4], reading.Channels[1].Select(value => Math.Round(value, 9)));
    }

    [Fact]
    public void ALongFile_IsReadInOrder()
    {
        int[] codes = [.. Enumerable.Range(0, 90_000).Select(n => n * 37 % 1999 - 999)];
        Reading reading = Reading.Of(new EdfSample(new("a", 9, codes), new("b", 9, [.. codes.Reverse()])).Bytes());
        Assert.Equal(codes.Select(code => (double)code), reading.Channels[0]);
        Assert.Equal(reading.Channels[0].Reverse(), reading.Channels[1]);
    }

    [Fact]
    public void OfSeveralRates_OneIsRead()
    {
        var slow = new EdfSample.Signal("SpO2", 1, [7, 8, 9]);
        byte[] file = new EdfSample(slow, Plain, Plain with { Name = "Cz" }).Bytes();
        Reading most = Reading.Of(file);
        Assert.Equal(("Fz [µV]|Cz [µV]", 4), (most.Names, most.RateHz));
        Assert.Contains("--channel: 1 = SpO2 at 2 Hz", most.Warnings);
        Assert.Equal([[7, 8, 9]], Reading.Of(file, new ReadSettings { Channels = ["1"] }).Channels);
        Assert.Throws<InputException>(() => Reading.Of(file, new ReadSettings { Channels = ["SpO2,Cz"] }));

        var fast = new EdfSample.Signal("ECG", 500, new int[1500]);
        Assert.Equal("ECG [µV]", Reading.Of(new EdfSample(Plain, Plain, fast).Bytes(), filterHz: 1000).Names);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Annotations_AreNoChannel_AndGiveTheTimes(bool isBdf)
    {
        Reading reading = Reading.Of(new EdfSample(Plain) { IsBdf = isBdf, OnsetsS = [0, 0.5, 10] }.Bytes());
        Assert.Equal([[1, 2, 3, 4, 5, 6]], reading.Channels);
        Assert.Equal([0, 0.25, 0.5, 0.75, 10, 10.25], reading.TimesS);
        Assert.Equal((4, true), reading.Recording.Gaps.Select(gap => (gap.Row, gap.IsPause)).Single());
        Assert.Contains("from 1 s to 10 s", reading.Warnings);
        Assert.Empty(Reading.Of(new EdfSample(Plain) { IsBdf = isBdf, OnsetsS = [0, 0.5, 1] }.Bytes()).Warnings);
    }

    [Theory]
    [InlineData(-1, 0, 6, "never finished")]
    [InlineData(3, 1, 4, "truncated")]
    [InlineData(2, 0, 4, "More follows")]
    public void AWrongCountOfRecords_IsAWarning(int promised, int cutBytes, int samples, string mention)
    {
        Reading reading = Reading.Of(new EdfSample(Plain) { RecordCount = promised }.Bytes()[..^cutBytes]);
        Assert.Equal(Plain.Codes.Take(samples).Select(code => (double)code), reading.Channels[0]);
        Assert.Contains(mention, reading.Warnings);
    }

    [Fact]
    public void AFileCutInItsHeader_IsRefused() =>
        Assert.Contains(
            "truncated",
            Assert.Throws<InputException>(() => Reading.Of(new EdfSample(Plain).Bytes()[..400])).Message
        );

    [Fact]
    public void TextThatBeginsAlike_IsText() =>
        Assert.Equal(
            60,
            Reading.Of(string.Concat(Enumerable.Range(0, 60).Select(n => $"{n,-8}{n % 7}.5\n"))).Channels[0].Length
        );
}
