using System.Data.Common;
using System.Text.Json;
using Hearthflex.Server.Dispatch;
using Hearthflex.Server.Hosting;
using Hearthflex.Server.Views;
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
            var (status, detail) = BodyProblem.Of(context, fault) is { } problem ? (400, (Problem)problem) : Explain(fault);
            if (status >= 500)
            {
                var logger = context.RequestServices.GetRequiredService<ILogger<HttpContext>>();
                logger.Failed("A request", context.HostWording().Say(detail), fault);
            }

            await Write(context, status, detail, fault as CannotMeetException);
        }
    }

    public static (int Status, Problem Detail) Explain(Exception fault) => fault switch
    {
        AggregateException { InnerException: { } inner } => Explain(inner),
        NotFoundException => (404, Problem.Of(fault)),
        ConflictException => (409, Problem.Of(fault)),
        StopNotStoredException stop => (stop.OutlastsRestart ? 202 : 503, Problem.Of(fault)),
        UnfinishedErasureException => (503, Problem.Of(fault)),

        // The store is locked, full or damaged, which is nothing that the caller can mend.
        InputException { InnerException: DbException } or DbException =>
            (503, "The store cannot be used just now, so nothing was kept. Try again later."),
        InputException => (400, Problem.Of(fault)),
        CannotMeetException => (409, Problem.Of(fault)),
        InvalidDataException => (400, "The form cannot be read. Load the page anew and try again."),
        BadHttpRequestException bad => (bad.StatusCode, bad.Message),
        _ => (500, "This is a fault in Hearthflex. The server's log has the details; please report it."),
    };

    public static Task Write(HttpContext context, int status, Problem detail, CannotMeetException? refusal = null) =>
        context.WantsPage() ? context.Pages().WriteError(context, status, detail) : WriteJson(context, status, detail, refusal);

    private static Task WriteJson(HttpContext context, int status, Problem detail, CannotMeetException? refusal)
    {
        var code = detail.Code ?? UsualCode(status);
        var extensions =
            new Dictionary<string, object?> { ["code"] = JsonNamingPolicy.KebabCaseLower.ConvertName(code.ToString()) };
        if (refusal is not null)
        {
            extensions["limit"] = refusal.Limit;
            extensions["largestTargetKw"] = refusal.LargestTargetKw;
            extensions["lowestReboundKw"] = refusal.LowestReboundKw;
        }

        return Results.Problem(ApiWording.Instance.Say(detail), statusCode: status, extensions: extensions).ExecuteAsync(context);
    }

    private static ProblemCode UsualCode(int status) => status switch
    {
        401 => ProblemCode.Unauthorized,
        403 => ProblemCode.Forbidden,
        404 => ProblemCode.NotFound,
        409 => ProblemCode.Conflict,
        413 => ProblemCode.TooLarge,
        429 => ProblemCode.TooManyRequests,
        503 => ProblemCode.StoreUnavailable,
        >= 500 => ProblemCode.Fault,
        _ => ProblemCode.InvalidInput,
    };
}
