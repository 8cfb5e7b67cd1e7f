using NanoFilter.Formats.Recordings;

namespace NanoFilter.Tests.Recordings;

/// <summary>Files that real instruments and programs wrote, against readings made with other tools.</summary>
public sealed class RealRecordingTests
{
    [Theory]
    [InlineData("rigol_DS1054Z-A.csv", 2e9, 4, 1200, 2, 4.08)]
    [InlineData("rigol_DS2072A-1.csv", 2e5, 2, 1400, 0.008, 0.328)]
    [InlineData("rigol_DS1102E-D.csv", 5e5, 2, 600, -1.36, 4.48)]
    [InlineData("rigol_DS1102D-A.csv", 99902, 2, 1024, 0.16, 8.08)]
    [InlineData("tek_TDS2022C_F0001CH1.CSV", 5e9, 1, 2500, -0.16, 5.12)]
    [InlineData("saleae_analog_first10000.csv", 156250, 1, 10000, 0, 4.999)]
    [InlineData("siglent_readme_excerpt.csv", 1e8, 1, 7, -0.198, -0.192)]
    [InlineData("ppg_timer_ms.csv", 116.99, 1, 15000, 0, 789)]
    [InlineData("ppg_datetime_first10000.csv", 100.55, 1, 10000, 0, 978)]
    [InlineData("arduino_ide_timestamps_AGS02MA.txt", 0.651, 4, 20, 32, 34)]
    [InlineData("ecg_50hz_hum_1000sps.dat", 0, 1, 10001, 1441, 3273)]
    [InlineData("ecg_mitbih208_360sps.txt", 0, 1, 108000, 327, 1754)]
    public void Text_IsReadRight(string name, double rateHz, int channelCount, int sampleCount, double min, double max)
    {
        Reading reading = Reading.Open(Repository.Recording(name), filterHz: 117);
        Assert.Equal(rateHz, reading.RateHz ?? 0, rateHz * 5e-4);
        Assert.Equal((channelCount, sampleCount), (reading.Channels.Length, reading.Channels[0].Length));
        Assert.Equal(new Extremes(min, max), reading.Recording.Channels[0].Extremes);
    }

    [Theory]
    [InlineData("1234Hz-le-1ch-10S-20bit-extra", 1, 10, -2147479552 / 2147483648.0)]
    [InlineData("44100Hz-2ch-32bit-float-be", 2, 441, 0.05011868476867676)]
    [InlineData("44100Hz-be-1ch-4bytes", 1, 4410, 211394107 / 2147483648.0)]
    [InlineData("44100Hz-le-1ch-4bytes-rf64", 1, 4410, 211394107 / 2147483648.0)]
    [InlineData("48000Hz-2ch-64bit-float-le-wavex", 2, 480, 0.04605122283101082)]
    [InlineData("8000Hz-be-3ch-5S-24bit", 3, 5, -0.5)]
    [InlineData("8000Hz-le-2ch-1byteu", 2, 800, 61 / 128.0)]
    [InlineData("8000Hz-le-4ch-9S-12bit", 4, 9, 23168 / 32768.0)]
    public void Wav_IsReadRight(string name, int channelCount, int sampleCount, double secondSample)
    {
        Reading reading = Reading.Open(Repository.Recording($"wav/test-{name}.wav"));
        Assert.Equal(
            (channelCount, sampleCount, secondSample, ""),
            (reading.Channels.Length, reading.Channels[0].Length, reading.Channels[0][1], reading.Warnings)
        );
    }

    [Fact]
    public void ALogicAnalysersExport_HasNoRate() =>
        Reading.Refuse(File.ReadAllText(Repository.Recording("saleae_digital.csv")), "--resample");
}
