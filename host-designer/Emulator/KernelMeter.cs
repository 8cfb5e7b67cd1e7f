using NanoFilter.Firmware;

namespace NanoFilter.Emulator;

/// <summary>Works out how long the kernel would take on an ESP32.</summary>
/// <remarks>
/// A kernel calls no device, so the board cannot see it run. This follows the flash and the link instead, to know
/// which filter is running or being benchmarked.
/// </remarks>
internal sealed class KernelMeter(BoardOptions options, Settings wiring, OperationTimes times)
{
    private readonly FrameReader _requests = new();
    private int[] _upload = [];
    private int? _storedSequence;
    private (long First, long Further) _storedNanos;
    private int _decimation = 1;
    private long _keptNanos;
    private bool _isBypassed;

    /// <summary>The kernel's time between an ADC read and the DAC write that follows it.</summary>
    public long SampleNanos => _isBypassed ? 0 : _storedNanos.First;

    /// <summary>The time for the other channels, and for what a host is reading, which follows that write.</summary>
    public long FurtherNanos =>
        _isBypassed ? 0 : (wiring.InputAdcChannels.Length - 1) * _storedNanos.Further + _keptNanos;

    /// <summary>The kernel's time in a probe, where it runs after the write to the test DAC.</summary>
    public long ProbeNanos { get; private set; }

    /// <summary>The kernel's time between two readings of the clock, while a benchmark runs it alone.</summary>
    public long BenchNanos { get; private set; }

    public void SawFile(byte[]? file)
    {
        if (VirtualFlash.ImageIn(file) is { } image && !(image.Sequence - _storedSequence <= 0))
        {
            (_storedSequence, _storedNanos, _decimation) = (image.Sequence, NanosOf(image), image.Decimation);
        }
    }

    public void SawReply() => (_isBypassed, ProbeNanos, BenchNanos) = (false, 0, 0);

    public void SawRequestBytes(ReadOnlySpan<byte> bytes)
    {
        foreach (byte value in bytes)
        {
            if (_requests.Push(value) && _requests.PayloadWords > 0)
            {
                Follow((Request)Frame.TypeOf(_requests.Header), _requests.Payload.AsSpan(0, _requests.PayloadWords));
            }
        }
    }

    private void Follow(Request request, ReadOnlySpan<int> arguments)
    {
        int first = arguments[0];
        _keptNanos = request switch
        {
            Request.Stream => times.KeptValue * wiring.InputAdcChannels.Length / _decimation,
            Request.Capture => times.KeptValue,
            Request.BeginUpload or Request.Bench or Request.BeginVectors => 0,
            _ => _keptNanos,
        };
        switch (request)
        {
            case Request.BeginUpload:
                _upload = new int[Math.Clamp(first, 0, wiring.HeapBytes / FilterImage.HeapBytesPerWord)];
                break;
            case Request.Upload when first >= 0 && first <= _upload.Length:
                arguments[1..].TryCopyTo(_upload.AsSpan(first));
                break;
            case Request.Probe:
                (_isBypassed, ProbeNanos) = (true, first == 0 ? 0 : _storedNanos.First);
                break;
            case Request.Bench:
                _isBypassed = true;
                (long firstNanos, long furtherNanos) = (BenchPart)first switch
                {
                    BenchPart.StoredKernel => _storedNanos,
                    BenchPart.UploadedKernel when new FilterImage(_upload) is { Problem: Refusal.None } image =>
                        NanosOf(image),
                    BenchPart.StreamValue => (times.KeptValue, 0),
                    _ => (0, 0),
                };
                int channels = arguments.Length > 1 ? arguments[1] : wiring.InputAdcChannels.Length;
                BenchNanos = firstNanos + Math.Clamp(channels - 1, 0, Settings.MaxInputs) * furtherNanos;
                break;
        }
    }

    private (long First, long Further) NanosOf(FilterImage image)
    {
        bool isBuiltIn = options.Firmware.HasBuiltIn(image.KernelChecksum);
        double micros = options.KernelMicros(image, isBuiltIn);
        return ((long)(1000 * micros), (long)(1000 * (options.FurtherMicros?.Invoke(image, isBuiltIn) ?? micros)));
    }
}
