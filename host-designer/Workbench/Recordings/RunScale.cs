using NanoFilter.Design;
using NanoFilter.Formats.Recordings;

namespace NanoFilter.Workbench;

/// <summary>What a run knows of its recording's scale, and so in which arithmetic it runs and what it writes.</summary>
internal sealed class RunScale
{
    private readonly Filter _filter;
    private readonly SampleReader _input;
    private readonly RecordingFormat _format;
    private readonly SampleEncoding _encoding;
    private readonly SampleMapping? _outputMapping;
    private readonly uint _wavRateHz;

    /// <summary>Refuses an output that cannot hold the result.</summary>
    public RunScale(Filter filter, SampleReader input, Extremes? range, RunMode mode, RecordingFormat format)
    {
        (_filter, _input, _format) = (filter, input, format);
        SampleEncoding? audio = (input.Recording as PcmRecording)?.Encoding;
        bool areSamples = input.Recording is GeneratedSignal || audio?.Bits <= filter.SampleBits;
        SampleMapping? known =
            range is { } given ? SampleMapping.OfRange(given, filter.SampleBits)
            : areSamples ? SampleMapping.Unscaled(filter.SampleBits)
            : null;
        Mapping = mode.IsZeroPhase ? null : known;
        _outputMapping = mode.IsZeroPhase ? known?.Through(filter).Through(filter) : known?.Through(filter);
        _encoding =
            known is not null ? new(SampleEncoding.Integer, filter.SampleBits / 8, IsBigEndian: false)
            : format == RecordingFormat.S16 ? SampleEncoding.Q15
            : audio ?? new(SampleEncoding.Float, sizeof(double), IsBigEndian: false);
        IsQ15 =
            input.IsQ15 && Mapping == SampleMapping.Unscaled(Limits.NarrowSampleBits) && format != RecordingFormat.Csv;
        if (format != RecordingFormat.Csv)
        {
            RequireRoom(hasFullScale: known is not null || audio is not null);
            _wavRateHz = format == RecordingFormat.Wav ? WholeRateHz() : 0;
        }
    }

    /// <summary>How values become the firmware's samples; null if the run is in double precision.</summary>
    public SampleMapping? Mapping { get; }

    /// <summary>Whether the input's bytes and the output's are the filter's own samples.</summary>
    public bool IsQ15 { get; }

    public Arithmetic<double> CreateArithmetic() =>
        Mapping is { } mapping
            ? new ScaledArithmetic(_filter, mapping, restIsZero: _format == RecordingFormat.Csv && _filter.IsLinear)
            : new DoubleArithmetic(new FloatProcessor(_filter));

    public SampleWriter CreateWriter(Stream stream) =>
        _format switch
        {
            RecordingFormat.Csv => new CsvWriter(stream, _input.Channels),
            RecordingFormat.Wav => new WavWriter(
                stream,
                _encoding,
                _outputMapping,
                _input.Channels.Count,
                _wavRateHz,
                _input.FrameCount / _filter.Decimation
            ),
            _ => new PcmWriter(stream, _encoding, _outputMapping),
        };

    private void RequireRoom(bool hasFullScale)
    {
        (string Problem, string Fix)? refusal = _format switch
        {
            _ when _input.Channels.FirstOrDefault(channel => channel.MissingCount > 0) is { } holed => (
                $"{holed.Name} has missing samples, and only CSV can leave them empty.",
                $"Write .csv, or choose other channels with {Control.Channel}."
            ),
            RecordingFormat.Wav => null,
            _ when _filter.SampleBits != Limits.NarrowSampleBits => (
                $"A .s16 file holds 16 bits, and the filter's samples have {_filter.SampleBits}.",
                "Write .wav or .csv."
            ),
            _ when _input.Channels.Count > 1 => (
                $"A .s16 file holds one channel, and the input has {_input.Channels.Count}.",
                $"Choose one with {Control.Channel}, or write .wav or .csv."
            ),
            _ when !hasFullScale => (
                "A .s16 file holds shares of a full scale, and the recording states none.",
                $"Give the values at its ends with {Control.Range} LOW:HIGH, or write .csv or .wav."
            ),
            _ => null,
        };
        if (refusal is var (problem, fix))
        {
            throw new InputException(problem, fix);
        }
    }

    private uint WholeRateHz()
    {
        double wholeHz = Math.Round(_filter.OutputRateHz),
            inputHz = wholeHz * _filter.Decimation;
        SampleRate rate = _input.Recording.Rate ?? new(_filter.RateHz, "the filter");
        return wholeHz is >= 1 and <= uint.MaxValue && rate.MayBe(inputHz)
            ? (uint)wholeHz
            : throw new InputException(
                $"The output's rate is {Wording.Number(_filter.OutputRateHz, 9)} Hz, and a WAV file holds only a whole "
                    + "one below 2^32.",
                "Write .csv, which has the true times"
                    + (
                        SampleRate.Agree(inputHz, _filter.RateHz) && wholeHz <= uint.MaxValue
                            ? $", or pass {Control.InputRate} {Wording.Number(inputHz, 12)} to call it {wholeHz} Hz."
                            : "."
                    )
            );
    }
}
