using NanoFilter.Firmware;
using nanoFramework.TestFramework;

namespace NanoFilter.DeviceTests;

[TestClass]
public class KernelTests
{
    [TestMethod]
    public void OddSymmetricFir_GivesItsGoldenVector() => Check(GoldenVectors.OddSymmetricFir());

    [TestMethod]
    public void EvenAntisymmetricFir_GivesItsGoldenVector() => Check(GoldenVectors.EvenAntisymmetricFir());

    [TestMethod]
    public void SaturatingFir_GivesItsGoldenVector() => Check(GoldenVectors.SaturatingFir());

    [TestMethod]
    public void Biquads_GivesItsGoldenVector() => Check(GoldenVectors.Biquads());

    [TestMethod]
    public void OverloadedBiquad_GivesItsGoldenVector() => Check(GoldenVectors.OverloadedBiquad());

    [TestMethod]
    public void Chain_GivesItsGoldenVector() => Check(GoldenVectors.Chain());

    private static void Check(GoldenVector golden)
    {
        var image = new FilterImage(golden.ToImage());
        Assert.AreEqual((int)Refusal.None, (int)image.Problem);

        var port = new RecordingPort(GoldenVectors.Input());
        image.CreateTableKernel().Run(port);
        Assert.AreEqual(golden.Output.Length, port.Count);
        for (int i = 0; i < port.Count; i++)
        {
            Assert.AreEqual(golden.Output[i], port.Output[i], $"At sample {i}.");
        }
    }

    private sealed class RecordingPort(int[] input) : SamplePort
    {
        public int[] Output { get; } = new int[input.Length];

        public int Count { get; private set; }

        public override int First() => input[0];

        public override int Next(int output)
        {
            Output[Count++] = output;
            return Count < input.Length ? input[Count] : End;
        }
    }
}
