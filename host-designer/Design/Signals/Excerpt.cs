namespace NanoFilter.Design.Signals;

/// <summary>Keeps a bounded part of a signal of any length, in one pass.</summary>
/// <remarks>
/// A short signal is kept whole. Of a long one it keeps blocks spread evenly from the start, and the blocks that change
/// fastest, since a lowpass or a median would harm those most.
/// </remarks>
internal sealed class Excerpt
{
    public const int MostSamples = MaxSpread * BlockSamples;

    private const int BlockSamples = 1 << 16;
    private const int MaxSpread = 8;

    // Second differences at these lags see the top of the band, and three octaves under it.
    private static readonly int[] Lags = [1, 8];

    private readonly List<Block> _spread = [];
    private readonly (double Score, Block? Block)[] _liveliest = new (double, Block?)[2 * Lags.Length];
    private double[] _filling = new double[BlockSamples];
    private double _latest = double.NaN;
    private long _count;
    private long _stride = 1;

    /// <summary>Whether every value so far was a whole number.</summary>
    public bool IsIntegers { get; private set; } = true;

    /// <summary>A missing value repeats the one before it, so that the rest keep their times.</summary>
    public void Add(double value)
    {
        _latest = double.IsFinite(value) ? value : _latest;
        if (double.IsNaN(_latest))
        {
            return;
        }

        IsIntegers &= double.IsInteger(_latest);
        _filling[_count++ % BlockSamples] = _latest;
        if (_count % BlockSamples == 0)
        {
            Close(new Block(_count / BlockSamples - 1, _filling));
        }
    }

    /// <summary>Call once, after the last sample: the unbroken stretches, in the order of time.</summary>
    public double[][] Finish()
    {
        int rest = (int)(_count % BlockSamples);
        if (_count <= MostSamples)
        {
            double[] whole = new double[_count];
            _spread.ForEach(block => block.Samples.CopyTo(whole, block.Number * BlockSamples));
            _filling.AsSpan(0, rest).CopyTo(whole.AsSpan(whole.Length - rest));
            return [whole];
        }

        IEnumerable<Block> kept = _spread.Union(_liveliest.Select(entry => entry.Block).OfType<Block>());
        IEnumerable<double[]> stretches = kept.OrderBy(block => block.Number).Select(block => block.Samples);

        // The buffer still holds the end of the block before, which makes the last one whole.
        return rest == 0 ? [.. stretches] : [.. stretches, [.. _filling.AsSpan(rest), .. _filling.AsSpan(0, rest)]];
    }

    private static (double Energy, double Peak) SecondDifferences(double[] samples, int lag)
    {
        (double energy, double peak) = (0, 0);
        for (int n = 2 * lag; n < samples.Length; n++)
        {
            double difference = samples[n] - 2 * samples[n - lag] + samples[n - 2 * lag];
            (energy, peak) = (energy + difference * difference, Math.Max(peak, Math.Abs(difference)));
        }

        return (energy, peak);
    }

    private void Close(Block block)
    {
        Block[] before = [.. Held(), block];
        if (block.Number % _stride == 0 && _spread.Count == MaxSpread)
        {
            _stride *= 2;
            _spread.RemoveAll(other => other.Number % _stride != 0);
        }

        if (block.Number % _stride == 0)
        {
            _spread.Add(block);
        }

        foreach ((int index, int lag) in Lags.Index())
        {
            (double energy, double peak) = SecondDifferences(block.Samples, lag);
            Offer(ref _liveliest[2 * index], energy);
            Offer(ref _liveliest[2 * index + 1], peak);
        }

        // A dropped block's array is used again, so that a long signal leaves no garbage.
        _filling = before.Except(Held()).LastOrDefault()?.Samples ?? new double[BlockSamples];
        block.Samples.CopyTo(_filling, 0);

        void Offer(ref (double Score, Block? Block) best, double score) =>
            best = score > best.Score ? (score, block) : best;
    }

    private IEnumerable<Block> Held() => _spread.Concat(_liveliest.Select(entry => entry.Block).OfType<Block>());

    private sealed record Block(long Number, double[] Samples);
}
