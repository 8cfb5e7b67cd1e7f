using System.Text;
using NanoFilter.Cli;
using NanoFilter.Formats.Recordings;

namespace NanoFilter.Tests.Recordings;

/// <summary>All that a recording gives when it is read to its end.</summary>
internal sealed record Reading(Recording Recording, double[][] Channels, double[] TimesS)
{
    public double? RateHz => Recording.Rate?.Hertz;

    public string Names =>
        string.Join('|', Recording.Channels.Select(c => c.Unit.Length > 0 ? $"{c.Name} [{c.Unit}]" : c.Name));

    public string Warnings => string.Join('\n', Recording.Warnings);

    public string RateError => Recording.RateError?.Message ?? "";

    public static Reading Of(string text, ReadSettings? settings = null, double? filterHz = null) =>
        Of(Encoding.UTF8.GetBytes(text), settings, filterHz);

    public static Reading Of(byte[] bytes, ReadSettings? settings = null, double? filterHz = null) =>
        Open("-", settings, new MemoryStream(bytes), filterHz);

    public static Reading Open(
        string input,
        ReadSettings? settings = null,
        Stream? standardInput = null,
        double? filterHz = 1000
    )
    {
        using Recording recording = Control.SpelledBy(FlagNames.Of, () =>
            RecordingFile.Open(input, settings ?? new(), filterHz, () => standardInput!)
        );
        int width = recording.Channels.Count;
        List<double> values = [],
            timesS = [];
        double[] frames = new double[7 * width],
            times = new double[7];
        for (int count; (count = recording.Read(frames, times)) > 0;)
        {
            values.AddRange(frames[..(count * width)]);
            timesS.AddRange(times[..count]);
        }

        return new Reading(
            recording,
            [
                .. Enumerable
                    .Range(0, width)
                    .Select(channel => values.Chunk(width).Select(frame => frame[channel]).ToArray()),
            ],
            [.. timesS]
        );
    }

    /// <summary>Asserts that the text is refused, with each of the words in the message.</summary>
    public static void Refuse(string text, params string[] mentions)
    {
        string message = Assert.Throws<InputException>(() => Of(text)).Message;
        Assert.All(mentions, words => Assert.True(message.Contains(words, StringComparison.Ordinal), message));
    }
}
