namespace NanoFilter.Tests.Hardware;

public sealed class PinTests
{
    [Fact]
    public void ThePinTable_AndTheSchematic_AgreeWithNfConfig()
    {
        var pins = BoardConfig.Read(Repository.PathOf("nf.config")).Settings;
        string schematic = HardwarePage.Read("schematic.svg");

        string[] configured =
        [
            $"Input (ADC), {pins.Chip.AdcPins[pins.InputAdcChannel]}, {pins.InputAdcChannel}",
            $"Output (DAC), {pins.Chip.DacPins[pins.OutputDacChannel]}, {pins.OutputDacChannel}",
            $"Test signal (DAC), {pins.Chip.DacPins[pins.TestDacChannel]}, {pins.TestDacChannel}",
            $"Read-back (ADC), {pins.Chip.AdcPins[pins.MonitorAdcChannel]}, {pins.MonitorAdcChannel}",
            $"Link TX, with an adapter, {pins.Chip.DefaultTxPin}, ",
            $"Link RX, with an adapter, {pins.Chip.DefaultRxPin}, ",
        ];

        Assert.Equal(configured, HardwarePage.Table("Pins").Select(row => string.Join(", ", row[..3])));
        Assert.All(HardwarePage.Table("Pins")[..4], row => Assert.Contains($">GPIO{row[1]}<", schematic));
        Assert.Contains($">{pins.Chip.DefaultTxPin} (TX)<", schematic);
        Assert.Contains($">{pins.Chip.DefaultRxPin} (RX)<", schematic);
    }
}
