using NanoFilter.Design;
using NanoFilter.Firmware;

namespace NanoFilter.Board;

/// <summary>The last exception that a board's firmware met, and how many there have been since it booted.</summary>
internal sealed record BoardFailure(FailedWork Work, string Message, int UptimeSeconds, int Count)
{
    public DeviceException AsError(Settings settings) => new($"On the board, {this}.", Advice(settings));

    public string Advice(Settings settings) =>
        Work >= FailedWork.OpeningSensor ? "Check its wiring and the app's code. The board tries again by itself."
        : Work == FailedWork.OpeningSink ? "Cut its power for a moment."
        : settings.InputAdcChannels.Append(settings.MonitorAdcChannel).Max() >= Settings.FirstAdc2Channel
            ? "ADC channels 10 to 19 fail while Wi-Fi is on. Choose a lower one in nf.config, and flash again."
        : "Flash a filter again, or deploy the firmware again.";

    public override string ToString()
    {
        string what = Work switch
        {
            FailedWork.LoadingFilter => "the stored filter would not load",
            FailedWork.OpeningSink => "the output would not open",
            FailedWork.OpeningSource => "the ADC would not open",
            FailedWork.OpeningSensor => "the sensor would not open",
            FailedWork.ReadingSensor => "the sensor could not be read",
            FailedWork.UsingSink => "the app's sink failed",
            FailedWork.Filtering => "the sample loop failed",
            _ => "a request failed",
        };
        string message = string.Concat(Message.Where(c => !char.IsControl(c))).TrimEnd('.');
        return message.Length == 0 ? what : $"{what} ({message})";
    }
}

/// <summary>What has gone wrong on a board since it booted.</summary>
/// <param name="SettingsOrigin">Where its settings come from.</param>
/// <param name="SlotProblems">For each slot, why its file was passed over.</param>
/// <param name="Failure">Its last exception.</param>
/// <param name="IsHalted">Whether that keeps the filter from running.</param>
internal sealed record BoardHealth(
    SettingsOrigin SettingsOrigin,
    IReadOnlyList<Refusal> SlotProblems,
    BoardFailure? Failure,
    bool IsHalted
)
{
    /// <summary>Whether the defaults apply because the stored settings are of no use.</summary>
    public bool HasLostSettings =>
        SettingsOrigin
            is Firmware.SettingsOrigin.DefaultsForDamagedFile
                or Firmware.SettingsOrigin.DefaultsForFailedLink;

    /// <summary>A sentence for each thing that is wrong.</summary>
    public IEnumerable<string> Problems(Settings settings)
    {
        if (Failure is { } failure)
        {
            string times = failure.Count == 1 ? "" : $", the last of {failure.Count} failures";
            yield return IsHalted
                ? $"The filter is halted: {failure}. {failure.Advice(settings)}"
                : $"{failure.UptimeSeconds} s after boot {failure}{times}.";
        }

        foreach ((int slot, Refusal problem) in SlotProblems.Index().Where(slot => slot.Item != Refusal.None))
        {
            yield return $"Slot {slot} was passed over: {Refusals.Explain(problem)}. Flash the filter again.";
        }

        string? origin = SettingsOrigin switch
        {
            Firmware.SettingsOrigin.DefaultsForDamagedFile =>
                "The settings file is damaged or for another chip, so the defaults apply.",
            Firmware.SettingsOrigin.DefaultsForFailedLink =>
                "The link would not open with the stored settings, so the defaults apply.",
            Firmware.SettingsOrigin.Trial => "New link settings are on trial, and the filter waits for its end.",
            _ => null,
        };
        if (origin is not null)
        {
            yield return origin;
        }
    }
}
