namespace NanoFilter.Firmware;

/// <summary>Feeds a kernel the host's samples and sends back its outputs, until asked something else.</summary>
/// <remarks>
/// A request holds a count and then the samples, 16-bit ones two to a word. The reply packs an output for each
/// likewise. Where a decimator gives none, its latest stands in.
/// </remarks>
internal sealed class VectorPort(LinkServer link, Queries queries, int sampleBits) : SamplePort
{
    private readonly bool _isPacked = sampleBits == TableStage.NarrowBits;
    private int _count;
    private int _index;
    private int _latest;

    private int WordCount => _isPacked ? (_count + 1) >> 1 : _count;

    public override int First()
    {
        while (queries.AwaitCommand() && link.Request == Request.Vectors)
        {
            _count = link.Arguments[0];
            _index = 0;
            if (_count is >= 1 and < 2 * Frame.MaxPayloadWords && link.ArgumentCount == 1 + WordCount)
            {
                return Sample();
            }

            link.Refuse(Refusal.BadArgument);
        }

        return End;
    }

    public override int Next(int output)
    {
        _latest = output == NoOutput ? _latest : output;
        if (_isPacked)
        {
            Words.PutHalf(link.Results, 0, _index, _latest);
        }
        else
        {
            link.Results[_index] = _latest;
        }

        if (++_index < _count)
        {
            return Sample();
        }

        link.Reply(WordCount);
        return First();
    }

    private int Sample() => _isPacked ? Words.GetHalf(link.Arguments, 1, _index) : link.Arguments[1 + _index] << 8 >> 8;
}
