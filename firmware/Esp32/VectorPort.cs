namespace NanoFilter.Firmware;

/// <summary>Feeds a kernel the host's samples and sends back its outputs, until asked something else.</summary>
/// <remarks>
/// A request holds a count, then the samples two to a word. The reply packs an output for each
/// likewise. Where a decimator gives none its latest stands in, as on the DAC.
/// </remarks>
internal sealed class VectorPort(LinkServer link, Queries queries) : SamplePort
{
    private int _count;
    private int _index;
    private int _latest;

    public override int First()
    {
        while (queries.AwaitOrder() && link.Request == Request.Vectors)
        {
            _count = link.Arguments[0];
            _index = 0;
            if (_count is >= 1 and < 2 * Frame.MaxPayloadWords && link.ArgumentCount == 1 + ((_count + 1) >> 1))
            {
                return Words.GetHalf(link.Arguments, 1, 0);
            }

            link.Refuse(Refusal.BadArgument);
        }

        return End;
    }

    public override int Next(int output)
    {
        _latest = output == NoOutput ? _latest : output;
        Words.PutHalf(link.Results, 0, _index++, _latest);
        if (_index < _count)
        {
            return Words.GetHalf(link.Arguments, 1, _index);
        }

        link.Reply((_count + 1) >> 1);
        return First();
    }
}
