using System.Numerics;
using NanoFilter.Design;
using NanoFilter.Formats.Files;
using NanoFilter.Formats.Recordings;
using NanoFilter.Formats.Report;

namespace NanoFilter.Workbench;

/// <summary>What a run wrote.</summary>
/// <param name="Channels">Those that were filtered.</param>
/// <param name="Mapping">How values became the firmware's samples; null for a run in double precision.</param>
/// <param name="Samples">In each channel.</param>
/// <param name="RateHz">Their rate.</param>
/// <param name="ClippedSamples">On the way in, in the filter, or on the way out.</param>
/// <param name="Page">The report, if the run was traced for one.</param>
internal sealed record RunResult(
    IReadOnlyList<Channel> Channels,
    SampleMapping? Mapping,
    long Samples,
    double RateHz,
    long ClippedSamples,
    ReportPage? Page
)
{
    /// <summary>A sentence for each channel on its events, if the filter ends in a threshold.</summary>
    public IReadOnlyList<string> Events { get; init; } = [];
}

/// <summary>Filters a recording into a file.</summary>
internal static class Running
{
    /// <summary>
    /// Without a format, the output has the input's. A filter from a spec is designed again if the recording's rate
    /// is a little off.
    /// </summary>
    public static RunResult Run(
        Filter filter,
        Input from,
        string to,
        RecordingFormat? format,
        bool trace,
        Work work,
        RunMode mode = default,
        bool isSpec = false
    )
    {
        RequireMode(filter, mode);
        using Recording recording = from.Open(filter.RateHz, work);
        Input.PassOnWarnings(recording, work);
        format ??= mode.Decibels is null ? recording.Format : RecordingFormat.Csv;

        // Reading nf.config takes a third of a short run's time, and only text has a use for its names.
        if (format == RecordingFormat.Csv || trace || !filter.KeepsUnit)
        {
            recording.NameChannels(() => BoardConfig.Of(work).ChannelNames);
        }

        filter = RateMatch.For(filter, isSpec, recording, work);
        var input = new SampleReader(recording, from.Settings, filter.RateHz);
        if (!filter.Stages.All(stage => stage is FirStage { Length: 1 }))
        {
            RequireNoShortGaps(recording, from.Settings, input.FrameCount);
        }

        var scale = new RunScale(filter, input, from.Settings.Range, mode, format.Value);
        FilterRun run = Start(filter, input, scale, mode, trace ? TraceOf(filter, input, scale, mode) : null, work);
        long clippedOnWriting = 0;
        Write(to, work, (stream, report) =>
        {
            // The output may still be refused for clipping, so buffer it before it goes down a pipe.
            bool mayNotClip = recording.Format == RecordingFormat.Wav && !scale.IsStated;
            using Stream? draft =
                mayNotClip && !stream.CanSeek && input.FrameCount is not null ? ScratchFile.Create() : null;
            SampleWriter writer = scale.CreateWriter(draft ?? stream);
            run.WriteTo(writer, frames => report(new Progress("filtering", frames, input.FrameCount)));
            RequireAnOutput(filter, input);
            (clippedOnWriting, double peak) = writer is PcmWriter pcm ? (pcm.ClippedSamples, pcm.Peak) : (0, 0);
            long clipped = run.Saturated + clippedOnWriting,
                total = input.FramesRead / filter.Decimation * input.Channels.Count;
            if (mayNotClip && clipped > Clipping.MostShare * total)
            {
                // A zero-phase run applies the filter's gain twice.
                peak =
                    mode.IsZeroPhase ? Math.Sqrt(peak)
                    : scale.Mapping is null ? peak
                    : Clipping.Peak(filter, from, mode, work);
                throw Clipping.Refusal(clipped, total, peak, recording.Name);
            }

            draft?.Position = 0;
            draft?.CopyTo(stream);
        });
        Input.PassOnWarnings(recording, work);
        if (run.ClippedInputs > 0)
        {
            work.Warn(
                $"{Wording.Count(run.ClippedInputs, "input sample")} lay outside {scale.Mapping} and clipped. "
                    + $"Give a wider {scale.RangeName}."
            );
        }

        if (run.Saturated + clippedOnWriting is > 0 and long saturated)
        {
            work.Warn(
                $"{Wording.Count(saturated, "sample")} clipped in the {(run.Saturated > 0 ? "filter" : "output")}. "
                    + $"Leave more room with a wider {scale.RangeName}, or lower the filter's gain."
            );
        }

        long allClipped = run.ClippedInputs + run.Saturated + clippedOnWriting;
        string[] events =
        [
            .. from channel in input.Channels.Index()
            where run.Events is not null
            select $"{channel.Item.Name}: {run.Events!.Text(channel.Index)}.",
        ];
        return new RunResult(
            input.Channels,
            scale.Mapping,
            input.FramesRead / filter.Decimation,
            filter.OutputRateHz,
            allClipped,
            run.Trace is null ? null : RunPage.Of(filter, input, run.Trace, scale.Mapping, allClipped, events)
        )
        {
            Events = events,
        };
    }

    /// <summary>Says in which arithmetic a run was.</summary>
    public static string ArithmeticText(SampleMapping? mapping) =>
        mapping is { } known
            ? $"It ran in the firmware's {known.Bits}-bit arithmetic, with a full scale of {known}."
            : "It ran in double precision, on the filter's integer coefficients.";

    /// <summary>Writes a file whole or not at all, or for "-" the front end's own output.</summary>
    public static void Write(string path, Work work, Action<Stream, Action<Progress>> fill) =>
        work.Track(report =>
        {
            if (path == RecordingFile.Pipe)
            {
                using Stream pipe = work.OpenOutput();
                fill(pipe, report);
            }
            else
            {
                OutputFile.Write(path, stream => fill(stream, report));
            }
        });

    private static FilterRun Start(
        Filter filter,
        SampleReader input,
        RunScale scale,
        RunMode mode,
        RunTrace? trace,
        Work work
    )
    {
        double delaySamples = mode.Aligns ? LinearDelay.SamplesOf(filter) : 0;
        if (!double.IsInteger(delaySamples))
        {
            work.Warn(
                $"The delay is {Wording.Number(delaySamples)} samples, and {Control.Align} takes out whole ones, "
                    + "so the output is still half a sample late. An odd number of taps has a whole delay."
            );
        }

        return mode.IsZeroPhase ? new ZeroPhaseRun(filter, input, trace)
            : scale.IsQ15 ? Streamed<short>(() => new Q15Arithmetic(filter))
            : Streamed(scale.CreateArithmetic);

        StreamedRun<T> Streamed<T>(Func<Arithmetic<T>> create)
            where T : unmanaged, INumber<T> =>
            new(filter, input, [.. input.Channels.Select(_ => create())], mode.StartsSteady, (int)delaySamples, trace)
            {
                Events = filter.Stages[^1].GivesEvents ? new(input.Channels.Count, filter.OutputRateHz) : null,
            };
    }

    private static RunTrace TraceOf(Filter filter, SampleReader input, RunScale scale, RunMode mode) =>
        new(filter.RateHz, filter.Decimation)
        {
            Bits = scale.Mapping == SampleMapping.Unscaled(filter.SampleBits) ? filter.SampleBits : null,
            Name = input.Channels[0].Name,
            Unit = input.Channels[0].Unit,
            GivesEvents = !filter.KeepsUnit,
            Decibels = scale.Decibels?[0],
            StartsSteady = mode.StartsSteady,
        };

    /// <summary>Refuses a short gap among the frames to be read: its jump would set a filter ringing.</summary>
    public static void RequireNoShortGaps(Recording recording, ReadSettings settings, long? frames)
    {
        Gap[] gaps = [.. recording.Gaps.Where(gap => !gap.IsPause && gap.MissingSamples > 0 && gap.Row < frames)];
        if (gaps.Length > 0 && !settings.SkipBadRows)
        {
            bool hasTimes = recording is TextRecording { HasTimeColumn: true };
            throw new InputException(
                $"The recording is missing {Wording.Count((long)gaps.Sum(gap => gap.MissingSamples), "sample")} in "
                    + $"{Wording.Count(gaps.Length, "short gap")}, and a filter would ring after each gap.",
                $"Pass {(hasTimes ? $"{Control.Resample} HZ to interpolate across the gaps, or " : "")}"
                    + $"{Control.SkipBadRows} to filter the rows as they are.",
                new Location(recording.Name, gaps[0].Line)
            );
        }
    }

    private static void RequireAnOutput(Filter filter, SampleReader input)
    {
        if (filter.Decimation > 1 && input.FramesRead < filter.Decimation)
        {
            throw new InputException(
                $"The filter gives one output for every {filter.Decimation} samples, and there are {input.FramesRead}.",
                "Use a longer recording.",
                new Location(input.Recording.Name)
            );
        }
    }

    /// <summary>Refuses a mode that the filter does not allow.</summary>
    private static void RequireMode(Filter filter, RunMode mode)
    {
        if (mode.Decibels is not null)
        {
            DecibelReference.RequireLevel(filter);
        }

        if (mode is { IsZeroPhase: true, Aligns: true })
        {
            throw new InputException(
                $"{Control.ZeroPhase} leaves no delay for {Control.Align} to take out.",
                "Give one of them."
            );
        }

        if (mode.IsZeroPhase && filter.Stages.Any(s => !s.IsLinear || s.IsAdaptive || s.Factor > 1))
        {
            throw new InputException(
                $"{Control.ZeroPhase} cannot run a filter backwards that "
                    + (filter is { IsLinear: true, Decimation: > 1 } ? "decimates." : "has a non-linear stage."),
                $"If it has no IIR stage, {Control.Align} takes out its delay. Or run its other stages by themselves."
            );
        }

        if ((mode.IsZeroPhase || mode.StartsSteady) && !FilterProcessor.SettlesDown(filter))
        {
            throw new InputException(
                "The filter has a pole on or outside the unit circle, so it has no steady state to start from.",
                $"Run it without {(mode.IsZeroPhase ? Control.ZeroPhase : Control.Start)}."
            );
        }
    }
}
