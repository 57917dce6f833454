using System.Data.Common;
using Hearthflex.Server.Dispatch;
using Hearthflex.Server.Hosting;
using Hearthflex.Storage.Engines;

namespace Hearthflex.Server.Http;

/// <summary>Turns every failure into problem details (RFC 9457), or on the console into a page.</summary>
internal static class Problems
{
    public static async Task Catch(HttpContext context, RequestDelegate next)
    {
        try
        {
            await next(context);
            if (context.Response is { StatusCode: 404 or 405 or 415, HasStarted: false })
            {
                await Write(context, context.Response.StatusCode,
                    "No route takes this path, method and content type. /openapi/v1.json lists them.");
            }
        }
        catch (StopNotStoredException stop) when (stop.OutlastsRestart && !context.WantsPage())
        {
            await TypedResults.Accepted((string?)null, new UnstoredStopView(Stored: false, stop.Message)).ExecuteAsync(context);
        }
        catch (Exception fault) when (!context.Response.HasStarted && !context.RequestAborted.IsCancellationRequested)
        {
            var (status, detail) = BodyProblem.Of(context, fault) is { } problem ? (400, problem) : Explain(fault);
            if (status >= 500)
            {
                context.RequestServices.GetRequiredService<ILogger<HttpContext>>().Failed("A request", detail, fault);
            }

            await Write(context, status, detail, fault as CannotMeetException);
        }
    }

    public static (int Status, string Detail) Explain(Exception fault) => fault switch
    {
        AggregateException { InnerException: { } inner } => Explain(inner),
        NotFoundException => (404, fault.Message),
        ConflictException => (409, fault.Message),
        StopNotStoredException stop => (stop.OutlastsRestart ? 202 : 503, fault.Message),
        UnfinishedErasureException => (503, fault.Message),

        // The store is locked, full or damaged, which is nothing that the caller can mend.
        InputException { InnerException: DbException } or DbException =>
            (503, "The store cannot be used just now, so nothing was kept. Try again later."),
        InputException => (400, fault.Message),
        CannotMeetException => (409, fault.Message),
        InvalidDataException => (400, "The form cannot be read. Load the page anew and try again."),
        BadHttpRequestException bad => (bad.StatusCode, bad.Message),
        _ => (500, "This is a fault in Hearthflex. The server's log has the details; please report it."),
    };

    public static Task Write(HttpContext context, int status, string detail, CannotMeetException? refusal = null) =>
        context.WantsPage() ? context.Pages().WriteError(context, status, detail) : WriteJson(context, status, detail, refusal);

    private static Task WriteJson(HttpContext context, int status, string detail, CannotMeetException? refusal) => Results.Problem(
        detail,
        statusCode: status,
        extensions: refusal is null ? null : new Dictionary<string, object?>
        {
            ["limit"] = refusal.Limit,
            ["largestTargetKw"] = refusal.LargestTargetKw,
            ["lowestReboundKw"] = refusal.LowestReboundKw,
        }).ExecuteAsync(context);
}
