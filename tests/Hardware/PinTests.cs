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
            $"Input (ADC), {Esp32Pins.OfAdc(pins.InputAdcChannel)}, {pins.InputAdcChannel}",
            $"Output (DAC), {Esp32Pins.OfDac(pins.OutputDacChannel)}, {pins.OutputDacChannel}",
            $"Test signal (DAC), {Esp32Pins.OfDac(pins.TestDacChannel)}, {pins.TestDacChannel}",
            $"Read-back (ADC), {Esp32Pins.OfAdc(pins.MonitorAdcChannel)}, {pins.MonitorAdcChannel}",
            $"Link TX (COM2), {pins.TxPin}, ",
            $"Link RX (COM2), {pins.RxPin}, ",
        ];

        Assert.Equal(configured, HardwarePage.Table("Pins").Select(row => string.Join(", ", row[..3])));
        Assert.All(HardwarePage.Table("Pins")[..4], row => Assert.Contains($">GPIO{row[1]}<", schematic));
        Assert.Contains($">{pins.TxPin} (TX)<", schematic);
        Assert.Contains($">{pins.RxPin} (RX)<", schematic);
    }
}
