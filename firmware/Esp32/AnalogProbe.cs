using System.Device.Adc;
using System.Device.Dac;

namespace NanoFilter.Firmware;

/// <summary>The analog test's loop: plays a wave into the input, and records both ends of the signal path.</summary>
/// <remarks>
/// Both DACs are written on the tick, so the analog path sees the same timing whichever kernel runs, and dividing
/// by a pass-through run leaves the filter alone.
/// </remarks>
internal sealed class AnalogProbe(AdcSource adc, DacSink output, Settings settings) : SamplePort, IAnalogProbe
{
    private AdcChannel _input = null!,
        _monitor = null!;
    private DacChannel _test = null!;
    private int[] _wave = null!,
        _request = null!,
        _records = null!;
    private int _index;
    private long _deadlineMicros;
    private int _latest;
    private int _worstLateMicros;

    public bool Accepts(int[] request, int length)
    {
        int period = request[ProbeRequest.PeriodMicros],
            settle = request[ProbeRequest.SettleSamples];
        int centre = request[ProbeRequest.CentreCode],
            amplitude = request[ProbeRequest.AmplitudeCodes];
        return length == ProbeRequest.Length
            && period > 0
            && settle >= 0
            && settle <= ProbeRequest.MaxMicros / period - ProbeRequest.Points
            && amplitude >= 0
            && amplitude <= centre
            && centre <= DacSink.Top - amplitude;
    }

    public int Run(Kernel kernel, int[] wave, int[] request, int[] records)
    {
        _input = adc.OpenChannel(settings.InputAdcChannel);
        _monitor = adc.OpenChannel(settings.MonitorAdcChannel);
        output.Open();
        _test ??= DacController.GetDefault().OpenChannel(settings.TestDacChannel);
        _wave = wave;
        _request = request;
        _records = records;
        _index = -request[ProbeRequest.SettleSamples];
        _worstLateMicros = 0;
        kernel.Run(this);

        // The pause's end frees these.
        _wave = _records = null!;
        return _worstLateMicros;
    }

    public override int First()
    {
        _deadlineMicros = Clock.Micros();
        return Next(0);
    }

    public override int Next(int filtered)
    {
        int[] request = _request;
        _latest = filtered == NoOutput ? _latest : filtered;
        int level = Words.GetHalf(_wave, (_index * request[ProbeRequest.Stride]) & (ProbeRequest.Points - 1), 0);
        int testCode =
            request[ProbeRequest.CentreCode] + ((level * request[ProbeRequest.AmplitudeCodes] + (1 << 14)) >> 15);

        long late;
        _deadlineMicros += request[ProbeRequest.PeriodMicros];
        do
        {
            late = Clock.MicrosSince(_deadlineMicros);
        } while (late < 0);

        int inputCode = _input.ReadValue(),
            monitorCode = _monitor.ReadValue();
        _worstLateMicros = late > _worstLateMicros ? (int)late : _worstLateMicros;
        if (_index == _records.Length || late >= request[ProbeRequest.PeriodMicros])
        {
            output.Rest();
            _test.WriteValue(DacSink.MidScale);
            return End;
        }

        output.Write(0, _latest);
        _test.WriteValue((ushort)testCode);
        if (_index >= 0)
        {
            _records[_index] = inputCode | (monitorCode << 16);
        }

        _index++;
        return adc.ToSample(inputCode);
    }
}
