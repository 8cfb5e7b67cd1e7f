using System.Text;

namespace NanoFilter.Tests.Recordings;

public sealed class TextLayoutTests
{
    public static TheoryData<string> Sources => [.. TextSample.All.Select(sample => sample.Source)];

    [Theory]
    [MemberData(nameof(Sources))]
    public void ALayout_IsReadRight_ShortOrLong(string source)
    {
        TextSample sample = Named(source);
        Check(sample, 8, Reading.Of(sample.Text(8)));
        Check(sample, 1100, Reading.Of(sample.Text(1100).ReplaceLineEndings("\r\n")));
    }

    [Theory]
    [MemberData(nameof(Sources))]
    public void AGarbledValue_IsRefused_WithItsLine(string source)
    {
        // Rows 2, 9 and 16 hold 2.75, in one spelling or another, in the first channel.
        string[] lines = Named(source).Text(17).Split('\n');
        int[] places = [.. Enumerable.Range(0, lines.Length).Where(i => Garble(lines[i]) != lines[i])];
        Assert.NotEmpty(places);
        foreach (int place in places)
        {
            Reading.Refuse(
                string.Join('\n', lines.Select((line, i) => i == place ? Garble(line) : line)),
                $":{place + 1}: "
            );
        }

        static string Garble(string line) =>
            line.Replace("2.75", "2.7.5", StringComparison.Ordinal).Replace("2,75", "2,7?5", StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("utf-8", true, "\r\n")]
    [InlineData("utf-16", true, "\r\n")]
    [InlineData("utf-16BE", true, "\n")]
    [InlineData("utf-32", true, "\n")]
    [InlineData("latin1", false, "\r")]
    public void AnyEncodingAndLineEnd_ReadsTheSame(string name, bool hasMark, string lineEnd)
    {
        TextSample sample = Named("Date and time apart");
        var encoding = Encoding.GetEncoding(name);
        byte[] text = encoding.GetBytes(sample.Text(20).ReplaceLineEndings(lineEnd));
        Check(sample, 20, Reading.Of([.. hasMark ? encoding.Preamble : [], .. text]));
    }

    [Theory]
    [InlineData("utf-8", "Größe")]
    [InlineData("utf-8", "U")]
    [InlineData("latin1", "Größe")]
    [InlineData("latin1", "U")]
    public void AMicroSignAmongDigits_IsRead_WithNoByteOrderMark(string encoding, string name)
    {
        Reading reading = Reading.Of(Encoding.GetEncoding(encoding).GetBytes($"t (µs),{name}\n0,5\n20,7\n40,6\n"));
        Assert.Equal((50_000, name), (reading.RateHz, reading.Recording.Channels.Single().Name));
    }

    [Fact]
    public void Utf16WithNoByteOrderMark_IsRefused()
    {
        byte[] text = Encoding.Unicode.GetBytes(Named("Date and time apart").Text(20));
        Assert.Contains("UTF-8", Assert.Throws<InputException>(() => Reading.Of(text)).Message);
    }

    private static TextSample Named(string source) => TextSample.All.Single(sample => sample.Source == source);

    private static void Check(TextSample sample, int rowCount, Reading reading)
    {
        Assert.Equal(sample.Names, reading.Names);
        Assert.Equal(sample.RateHz is null, reading.RateHz is null);
        Assert.Equal(1, reading.RateHz / sample.RateHz ?? 1, 1e-5);
        foreach ((int channel, double[] values) in reading.Channels.Index())
        {
            Assert.Equal(Enumerable.Range(0, rowCount).Select(row => TextSample.Value(row, channel)), values);
        }

        int due = sample.Warning is null ? 0 : 1;
        Assert.True(reading.Recording.Warnings.Count == due, reading.Warnings);
        Assert.Contains(sample.Warning ?? "", reading.Warnings, StringComparison.Ordinal);
    }
}
