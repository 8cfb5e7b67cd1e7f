using System.Globalization;
using NanoFilter.Design;
using NanoFilter.Design.Specs;
using NanoFilter.Firmware;

namespace NanoFilter.Board;

/// <summary>What each kind of output makes of a Q15 sample. Its code is what the firmware's driver is given.</summary>
internal static class Outputs
{
    private const int PwmSteps = Devices.Board.PwmSteps;

    extension(OutputKind output)
    {
        /// <summary>As nf.config has it.</summary>
        public string Name => Names.Of(output);

        /// <summary>As a sentence has it.</summary>
        public string Label => output is OutputKind.Dac or OutputKind.Pwm ? output.Name.ToUpperInvariant() : "pin";

        /// <summary>A table's heading for its codes. With no output they are the samples themselves.</summary>
        public string Column => output == OutputKind.None ? "output" : output.Name;

        /// <summary>Whether the native engine can serve it.</summary>
        public bool SuitsEngine => output is OutputKind.Dac or OutputKind.None;

        /// <summary>How many of a board's channels bear on it: all for a pin, and otherwise the first.</summary>
        public int ChannelsHeard(int channels) => output == OutputKind.Pin ? channels : 1;

        public int CodeOf(int sample) =>
            output switch
            {
                OutputKind.Dac => Math.Min((sample + DacSink.Bias) >> 8, DacSink.Top),
                OutputKind.Pwm => (sample - short.MinValue) * PwmSteps >> 16,
                OutputKind.Pin => sample > 0 ? 1 : 0,
                _ => sample,
            };

        /// <summary>The level that a code stands for.</summary>
        public short SampleOf(int code) =>
            short.CreateSaturating(
                output switch
                {
                    OutputKind.Dac => (code - DacSink.MidScale) << 8,
                    OutputKind.Pwm => (code << 16) / PwmSteps + short.MinValue,
                    OutputKind.Pin => code * short.MaxValue,
                    _ => code,
                }
            );

        /// <summary>Whether the signal may clip there. A pin has no other levels.</summary>
        public bool IsAtRail(int code) =>
            output != OutputKind.Pin
            && (code == output.CodeOf(short.MinValue) || code == output.CodeOf(short.MaxValue));

        /// <summary>A code in a table, where PWM has its duty from 0 to 1.</summary>
        public string Cell(int code) =>
            output == OutputKind.Pwm
                ? Wording.Fixed((double)code / PwmSteps, 4)
                : code.ToString(CultureInfo.InvariantCulture);
    }

    extension(Settings settings)
    {
        public int OutputGpio =>
            settings.Output == OutputKind.Dac && settings.Chip.HasDac
                ? settings.Chip.DacPins[settings.OutputDacChannel]
                : settings.OutputPin;

        /// <summary>Such as "PWM on GPIO13".</summary>
        public string OutputText =>
            settings.Output switch
            {
                OutputKind.None => "none",
                OutputKind.Pin => $"GPIO{settings.OutputGpio}, high while any output is above zero",
                var output => $"{output.Label} on GPIO{settings.OutputGpio}",
            };
    }
}
