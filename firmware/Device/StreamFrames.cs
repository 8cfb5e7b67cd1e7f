namespace NanoFilter.Firmware;

internal interface IStreamSource
{
    /// <summary>Works on the waiting <see cref="Request.Stream"/>, whose arguments have been checked.</summary>
    void Answer(LinkServer link);
}

internal static class StreamFrames
{
    /// <summary>
    /// Answers a stream's request with a frame whose values are in place, and readies it for the next.
    /// </summary>
    /// <param name="link">In its results, the word of the facts holds the overruns before the first value.</param>
    /// <param name="first">That value's index.</param>
    /// <param name="count">The number of values.</param>
    /// <param name="hasMore">Whether further ones are ready.</param>
    public static void Reply(LinkServer link, int first, int count, bool hasMore)
    {
        int[] request = link.Arguments,
            reply = link.Results;
        reply[StreamReply.FirstIndex] = first;
        hasMore &= --request[StreamRequest.Frames] != 0;
        reply[StreamReply.Facts] =
            count
            | (first != request[StreamRequest.Index] ? StreamReply.SkippedFlag : 0)
            | (hasMore ? StreamReply.MoreFollowFlag : 0)
            | (reply[StreamReply.Facts] << StreamReply.OverrunShift);
        request[StreamRequest.Index] = first + count;
        link.Reply(StreamReply.Values + (((first & 1) + count + 1) >> 1), !hasMore);
    }
}
