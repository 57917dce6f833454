using System.Security.Cryptography;
using System.Text;
using Hearthflex.Server.Access;
using Hearthflex.Server.Hosting;
using Hearthflex.Server.Http;
using Hearthflex.Storage;

namespace Hearthflex.Server.Api;

/// <summary>A POST that is sent again with its Idempotency-Key, within a day, gets the first answer and does nothing.</summary>
internal static class Idempotency
{
    public const string Header = "Idempotency-Key";

    public static async Task Replay(HttpContext context, RequestDelegate next)
    {
        var request = context.Request;
        var response = context.Response;
        var store = context.RequestServices.GetRequiredService<Store>();
        if (!HttpMethods.IsPost(request.Method) || request.Headers[Header].ToString() is not { Length: > 0 } key
            || context.IsConsole() || context.Caller() is not { Id: var who })
        {
            await next(context);
            return;
        }

        if (key.Length > 200)
        {
            await Problems.Write(context, 400, "This idempotency key is over 200 characters. Give a shorter one.");
            return;
        }

        request.EnableBuffering();
        var digest = await SHA256.HashDataAsync(request.Body, context.RequestAborted);
        var hash = $"{request.Path.Value}{request.QueryString} {Convert.ToHexString(digest)}";
        request.Body.Position = 0;

        // A release must not wait for the store, and doing it twice at once does no harm.
        var clock = context.RequestServices.GetRequiredService<IClock>();
        var reserves = !context.IsStop() && store.Audit.Answer(who, key) is null;
        await using var reservation = reserves ? Reservation.Take(store, clock, who, key) : null;
        if (store.Audit.Answer(who, key) is var (firstHash, status, text))
        {
            await (firstHash == hash
                ? Results.Text(text, "application/json", statusCode: status).ExecuteAsync(context)
                : Problems.Write(context, 422, "This idempotency key was used for another request. Give each its own."));
            return;
        }

        if (reserves && reservation is null)
        {
            await Problems.Write(context, 409, "This idempotency key's first request is still at work. Try again in a minute.");
            return;
        }

        var body = response.Body;
        try
        {
            using var answer = new MemoryStream();
            response.Body = answer;
            await next(context);

            // What failed changed nothing, and may be tried again.
            if (response.StatusCode < 300)
            {
                try
                {
                    var now = clock.GetCurrentInstant();
                    store.Audit.KeepAnswer(who, key, now, hash, response.StatusCode, Encoding.UTF8.GetString(answer.ToArray()));
                }
                catch (Exception fault) when (fault is InputException or System.Data.Common.DbException)
                {
                    // The work is done, and a caller who was told otherwise would have it done twice.
                    context.RequestServices.GetRequiredService<ILogger<HttpContext>>().Failed("Keeping an answer", fault.Message);
                }
            }

            // Even an empty write would start the answer, and so keep problem details out of it.
            if (answer.Length > 0)
            {
                await body.WriteAsync(answer.ToArray(), context.RequestAborted);
            }
        }
        finally
        {
            response.Body = body;
        }
    }
}
