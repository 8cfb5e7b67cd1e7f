using NanoFilter.Design;
using NanoFilter.Firmware;

namespace NanoFilter.Board;

/// <summary>An estimate in words, the same for every command.</summary>
internal static class LoadText
{
    private static string Measuring(string what) =>
        Control.Bench.IsOffered ? $" {Control.Bench} measures {what} on a board." : "";

    extension(LoadEstimate load)
    {
        /// <summary>Whether the samples are too wide for the board, which has only the stock firmware's ADC.</summary>
        public bool IsWide => load.Filter.SampleBits > Limits.NarrowSampleBits && !load.Profile.HasSensor;

        /// <summary>What the rates are for, such as "an ESP32".</summary>
        public string BoardName =>
            load.Profile.HasEngine ? "the native engine"
            : load.Profile.Speed.IsCalibrated ? "your board"
            : $"an {load.Profile.Chip.Name}";

        /// <summary>Such as "463 Hz flashed, 538 Hz built in on 4 channels".</summary>
        public string Rates =>
            $"{load.FlashedRateHz:0} Hz"
            + (load.Profile.HasEngine ? "" : $" flashed, {load.MaxRateHz(KernelKind.Compiled):0} Hz built in")
            + Flasher.On(load.Profile.Inputs)
            + (load.Profile.HasSensor ? ", if the sensor's own code took no time" : "");

        /// <summary>The mean time for a sample in a user's own program.</summary>
        public string OwnProgramTimes =>
            $"an estimated {load.MeanMicros(KernelKind.Table):0} us with {RuntimePackage.Id}, or about "
            + $"{load.MeanMicros(KernelKind.Compiled):0} us as an exported class";

        /// <summary>A sentence with the highest rates, which says whether they are an estimate.</summary>
        public string Summary =>
            load.IsWide
                ? $"In a program of your own, a sample takes an {load.Profile.Chip.Name} {load.OwnProgramTimes}."
            : (
                load.IsCalibrated
                    ? $"Highest rate on {load.BoardName}, as calibrated in nf.config: {load.Rates}."
                    : $"Estimated highest rate on {load.BoardName}: {load.Rates}.{Measuring("it")}"
            )
                // Without a board in mind no warning names the engine, and the rates alone would read as a dead end.
                + (load.Profile.IsMeant || load.KeepsUp(KernelKind.Compiled) ? "" : load.EngineAdvice);

        /// <summary>Why the board that the user has in mind may not keep up with the flashed filter, or null.</summary>
        public string? Warning =>
            load.Profile.IsMeant && !load.IsWide ? load.TooSlow(load.Profile.FlashedKernel) : null;

        /// <summary>A further sentence for a rate that the engine would reach, unless that is in use already.</summary>
        public string EngineAdvice =>
            load.Profile is { HasEngine: false, CouldHaveEngine: true } && load.KeepsUp(KernelKind.Native)
                ? $" The native engine should reach {load.MaxRateHz(KernelKind.Native):0} Hz: see {Control.Native}."
                : "";

        private bool IsCalibrated => load.Profile is { HasEngine: false, Speed.IsCalibrated: true };

        /// <summary>Why a kernel may not keep up and what else would, or null if it should.</summary>
        public string? TooSlow(KernelKind kernel) =>
            load.KeepsUp(kernel) ? null
            : kernel == KernelKind.Native && Flasher.BeyondEngine(load.Filter, load.Profile.Inputs) is { } limit ? limit
            : $"{Wording.Number(load.Filter.RateHz, 9)} Hz{Flasher.On(load.Profile.Inputs)} looks out of "
                + $"{load.BoardName}'s reach: the "
                + $"{(load.IsCalibrated ? "limit" : "estimate")} for this filter is {load.FlashedRateHz:0} Hz"
                + (
                    load.Profile.HasEngine
                        ? ""
                        : $", or {load.MaxRateHz(KernelKind.Compiled):0} Hz after {Control.BuildIn}"
                )
                + $".{Measuring("the true limit")}{load.EngineAdvice}";

        /// <summary>The same for the kernel that `deploy` gives it. Throws if it would not even start.</summary>
        public string? TooSlowToDeploy()
        {
            if (!load.Profile.HasSensor)
            {
                Flasher.RequireSuits(load.Filter, sensor: null);
            }

            return load.Profile.HasEngine && Flasher.BeyondEngine(load.Filter, load.Profile.Inputs) is { } limit
                ? throw new RequirementException(limit, "Lower the rate, or use fewer channels.")
                : load.TooSlow(load.Profile.DeployedKernel);
        }

        private double MeanMicros(KernelKind kernel) => load.Profile.Speed.Micros(load.Cost(kernel).MeanInstructions);
    }
}
