namespace Hearthflex.Server.Hosting;

internal static partial class Log
{
    [LoggerMessage(Level = LogLevel.Information, Message = "{Who}: {What}: {Outcome}")]
    public static partial void Did(this ILogger logger, string who, string what, string outcome);

    [LoggerMessage(Level = LogLevel.Information, Message = "Verified {Events} events; queued an identification: {Identified}")]
    public static partial void KeptUp(this ILogger logger, int events, bool identified);

    [LoggerMessage(Level = LogLevel.Warning, Message = "{Work} failed: {Reason}")]
    public static partial void Failed(this ILogger logger, string work, string reason, Exception? fault = null);
}
