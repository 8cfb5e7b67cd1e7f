using System.Text;
using NanoFilter.Firmware;

namespace NanoFilter.Tests.Firmware;

/// <summary>
/// Prices the IL of the sample loop and of the link, and holds the cost model and the loop's allowance to it.
/// </summary>
public sealed class LoopPriceTests
{
    /// <summary>The kernel that drives a lone channel here. A real one has its loop in its own price.</summary>
    private const int GainKernelLoop = 430;

    private const string Probe = """
        using System;
        using NanoFilter.Devices;
        using NanoFilter.Firmware;

        public sealed class Probe : Board
        {
            readonly long[] _prices = new long[2000];
            byte[] _request = new byte[0];
            int _count;
            long _micros;

            public static long[] Run()
            {
                var board = new Probe();
                Locator = () => board;
                board.Measure();
                return board._prices;
            }

            void Note()
            {
                _prices[_count++] = Counter.Instructions + CALL;
                Counter.Instructions = 0;
            }

            void Measure()
            {
                var settings = new Settings();
                var adc = new AdcSource(settings);
                var dac = new DacSink(0);
                var ring = new StreamRing(16);
                Ticks(adc, dac, ring, 1, -1);
                Ticks(adc, dac, ring, 2, -1);
                Ticks(adc, dac, ring, 6, -1);
                Ticks(adc, dac, ring, 1, 0);
                Ticks(adc, dac, ring, 1, 1);
                Ticks(adc, new PwmSink(4), ring, 1, -1);
                Ticks(adc, new PinSink(4, 1), ring, 1, -1);
                Ticks(adc, new PinSink(4, 6), ring, 6, -1);
                Ticks(adc, null, ring, 1, -1);
                Ticks(new SensorSource(new Idle(1), new Watchdog(null), null), null, ring, 1, -1);
                Ticks(new SensorSource(new Idle(6), new Watchdog(null), null), null, ring, 6, -1);

                var link = new LinkServer();
                link.Open(settings);
                var queries = new Queries(link);
                queries.DescribeSettings(new SettingsStore());
                queries.DescribeSource(adc);
                queries.Follow(new TimedLoop(adc, dac, ring, link, queries));
                Counter.Instructions = 0;
                link.Step();
                Note();
                Ask(link, queries, Request.StartStream, 2, 1);
                for (int i = 0; i < 1020; i++) ring.Put(0, i, i * 3000 % 9001 - 4000);
                Ask(link, queries, Request.Stream, 2, 1900);
                Ask(link, queries, Request.Info, 0, 0);
                Ask(link, queries, Request.Counters, 0, 0);
                Ask(link, queries, Request.ReadSettings, 1, 0);
                Ask(link, queries, Request.ReadFailure, 1, 0);
            }

            void Ticks(Source source, Sink sink, StreamRing ring, int channels, int form)
            {
                sink?.Open();
                new FlatOut(source, sink, ring, form).Run(null, channels, 1);
                _prices[_count++] = Counter.Instructions / 1000;
            }

            sealed class Idle(int channels) : Sensor(channels, 16)
            {
                public override void Read(int[] samples) { }
            }

            sealed class FlatOut(Source source, Sink sink, StreamRing ring, int form) : SampleLoop(source, sink, ring)
            {
                protected override bool Begin()
                {
                    if (form >= 0) StartStream(1, form == 1);
                    LeastLeft = long.MinValue;
                    ServeLinkBy = 999;
                    Counter.Instructions = 0;
                    return true;
                }

                protected override bool Wait(long left) => false;
            }

            void Ask(LinkServer link, Queries queries, Request request, int words, int first)
            {
                var writer = new FrameWriter();
                writer.Payload[0] = first;
                writer.Payload[1] = 2;
                writer.Begin(Frame.Header((int)request, _count), words);
                while (!writer.Step()) { }
                Array.Copy(writer.Bytes, _request = new byte[writer.Length], writer.Length);
                while (link.HasWork)
                {
                    Counter.Instructions = 0;
                    if (link.Step()) { Counter.Instructions += CALL; queries.Answer(); }
                    Note();
                }
            }

            public override long ReadClockMicros() => _micros += 20_000;
            public override int ReadAdc(int channel) => 2000;
            public override void WriteDac(int channel, int code) { }
            public override void OpenUart(int ringBytes) { }
            public override int CountUartBytes() => _request.Length;
            public override void ReadUart(byte[] to, int at, int count)
            {
                Array.Copy(_request, 0, to, at, count);
                _request = new byte[0];
            }

            public override void WriteUart(byte[] from, int at, int count) { }
            public override byte[] ReadFile(string name) => null;
            public override void WriteFile(string name, byte[] content) { }
        }
        """;

    [Fact]
    public void TheModel_IsThePriceOfTheLoop_AndEveryStepFitsItsAllowance()
    {
        IEnumerable<string> firmware =
            from file in FirmwareSources.Own.Program(hasEngine: false)
            where file.Key.EndsWith(".cs", StringComparison.Ordinal)
            select Encoding.UTF8.GetString(file.Value).Replace("void Main()", "void Boot()");

        long[] prices = IlMeter.RunProbe(
            [.. firmware, Probe.Replace("CALL", $"{NanoFilter.Compiler.Price.Call}")],
            type => type.StartsWith("NanoFilter.", StringComparison.Ordinal),
            typeof(Devices.Board).Assembly.Location
        );

        long[] steps = [.. prices[12..].TakeWhile(price => price > 0).Order()];
        Assert.Equal(1, (double)(LoopPrice.Sample + GainKernelLoop) / prices[0], 0.02);
        Assert.Equal(1, (double)LoopPrice.SampleOf(2, OutputKind.Dac) / prices[1], 0.02);
        Assert.Equal(1, (double)LoopPrice.SampleOf(6, OutputKind.Dac) / prices[2], 0.02);
        Assert.Equal(1, (double)LoopPrice.KeptValue / (prices[3] - prices[0]), 0.05);
        Assert.Equal(1, (double)LoopPrice.KeptPair / (prices[4] - prices[0]), 0.05);
        Assert.Equal(1, (double)(LoopPrice.SampleOf(1, OutputKind.Pwm) + GainKernelLoop) / prices[5], 0.02);
        Assert.Equal(1, (double)(LoopPrice.SampleOf(1, OutputKind.Pin) + GainKernelLoop) / prices[6], 0.02);
        Assert.Equal(1, (double)LoopPrice.SampleOf(6, OutputKind.Pin) / prices[7], 0.02);
        Assert.Equal(1, (double)(LoopPrice.SampleOf(1, OutputKind.None) + GainKernelLoop) / prices[8], 0.02);
        Assert.Equal(LoopPrice.SensorOf(1), prices[9] - prices[8] + LoopPrice.AdcRead, 100.0);
        long adcsOfSix = LoopPrice.SampleOf(6, OutputKind.None) - 6 * LoopPrice.AdcRead;
        Assert.Equal(LoopPrice.SensorOf(6), prices[10] - adcsOfSix, 600.0);
        Assert.Equal(1, (double)LoopPrice.IdleStep / prices[11], 0.04);
        Assert.Equal(1, (double)LoopPrice.LinkStep / steps[steps.Length * 3 / 4], 0.05);
        Assert.Equal(1, (double)LoopPrice.OtherStep / steps[steps.Length / 3], 0.05);
        Assert.InRange(BoardSpeed.GuessedCycles * (steps[^1] + LoopPrice.ClockRead), 1, TimedLoop.StepAllowanceCycles);
    }
}
