using NanoFilter.Design;
using NanoFilter.Formats.Recordings;

namespace NanoFilter.Workbench;

/// <summary>What a run knows of its recording's scale, and so in which arithmetic it runs and what it writes.</summary>
internal sealed class RunScale
{
    public const string RangeOfSpec = "range in the spec";

    private readonly Filter _filter;
    private readonly SampleReader _input;
    private readonly RecordingFormat _format;
    private readonly SampleEncoding _encoding;
    private readonly SampleMapping? _outputMapping;
    private readonly uint _wavRateHz;
    private readonly bool _isIntegerAudio;

    /// <summary>Settles the scale, and has the input read in its unit.</summary>
    /// <param name="filter">The filter, which may have a range of its own.</param>
    /// <param name="input">The recording.</param>
    /// <param name="range">The recording's values at the ends of the scale, which come before the filter's.</param>
    /// <param name="mode">How the run is made.</param>
    /// <param name="format">The output's.</param>
    /// <exception cref="InputException">The units disagree, or the output cannot hold the result.</exception>
    public RunScale(Filter filter, SampleReader input, Extremes? range, RunMode mode, RecordingFormat format)
    {
        (_input, _format) = (input, format);
        SampleEncoding? audio = (input.Recording as PcmRecording)?.Encoding;
        _isIntegerAudio = range is null && input.Recording is PcmRecording { HoldsSamples: true };

        // Samples that stay samples are not scaled. In text they are written as what they stand for.
        _filter =
            range is { } given ? filter with { Range = given.ToRange() }
            : _isIntegerAudio && format != RecordingFormat.Csv ? filter with { Range = null }
            : filter;
        if (range is not null)
        {
            RangeOverride.RequireSameLevels(filter, range.Value, input.Recording, input.Channels);
            _filter.RequireTrueZeros($"{Control.Range}");
        }
        else if (_filter.Range is not null)
        {
            input.ConvertTo(_filter.InputMapping, _isIntegerAudio);
            RangeName = _isIntegerAudio ? RangeName : RangeOfSpec;
        }

        bool isKnown =
            _filter.Range is not null || input.Recording is GeneratedSignal || audio?.Bits <= filter.SampleBits;
        Mapping = isKnown && !mode.IsZeroPhase ? _filter.InputMapping : null;
        SampleMapping output = _filter.OutputMapping;
        _outputMapping =
            !isKnown ? null
            : mode.IsZeroPhase ? output with { Offset = output.Offset * filter.DcGain }
            : output;
        _encoding =
            isKnown ? new(SampleEncoding.Integer, filter.SampleBits / 8, IsBigEndian: false)
            : format == RecordingFormat.S16 ? SampleEncoding.Q15
            : audio ?? new(SampleEncoding.Float, sizeof(double), IsBigEndian: false);
        IsQ15 =
            input.IsQ15 && Mapping == SampleMapping.Unscaled(Limits.NarrowSampleBits) && format != RecordingFormat.Csv;
        Decibels = mode.Decibels is { } reference ? [.. OutputChannels.Select(one => reference.For(one.Unit))] : null;
        if (format != RecordingFormat.Csv)
        {
            RequireRoom(hasFullScale: isKnown || audio is not null);
            _wavRateHz = format == RecordingFormat.Wav ? WholeRateHz() : 0;
        }
    }

    /// <summary>Whether the user has said what the recording's values mean, so that clipping is only counted.</summary>
    public bool IsStated => _filter.Range is not null && !_isIntegerAudio;

    /// <summary>What the user would widen, for a message.</summary>
    public string RangeName { get; } = $"{Control.Range}";

    /// <summary>How values become the firmware's samples; null if the run is in double precision.</summary>
    public SampleMapping? Mapping { get; }

    /// <summary>For each channel, if the output is written in dB.</summary>
    public DecibelScale[]? Decibels { get; }

    /// <summary>Whether the input's bytes and the output's are the filter's own samples.</summary>
    public bool IsQ15 { get; }

    public Arithmetic<double> CreateArithmetic() =>
        Mapping is not null
            ? new ScaledArithmetic(_filter, _format == RecordingFormat.Csv && _filter.IsLinear && !_isIntegerAudio)
            : new DoubleArithmetic(new FloatProcessor(_filter));

    public SampleWriter CreateWriter(Stream stream) =>
        _format switch
        {
            RecordingFormat.Csv when Decibels is not null => new DecibelWriter(stream, OutputChannels, Decibels),
            RecordingFormat.Csv => new CsvWriter(stream, OutputChannels),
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

    private Channel[] OutputChannels =>
        [.. _input.Channels.Select(channel => _filter.KeepsUnit ? channel : channel with { Unit = "" })];

    private void RequireRoom(bool hasFullScale)
    {
        (string Problem, string Fix)? refusal = _format switch
        {
            _ when _input.Channels.FirstOrDefault(channel => channel.MissingCount > 0) is { } holed => (
                $"{holed.Name} has missing samples, and only CSV can leave them empty.",
                $"Write .csv, or choose other channels with {Control.Channel}."
            ),
            _ when Decibels is not null => ($"{Control.Db} writes levels, and not samples.", "Write .csv."),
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
