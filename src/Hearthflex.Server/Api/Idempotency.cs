using System.Collections.Concurrent;
using System.Security.Cryptography;
using System.Text;
using Hearthflex.Server.Access;
using Hearthflex.Server.WebConsole;
using Hearthflex.Storage;

namespace Hearthflex.Server.Api;

/// <summary>A POST that is sent again with its Idempotency-Key, within a day, gets the first answer and does nothing.</summary>
internal static class Idempotency
{
    public const string Header = "Idempotency-Key";

    private static readonly ConcurrentDictionary<(string Who, string Key), bool> Underway = [];

    public static async Task Replay(HttpContext context, RequestDelegate next)
    {
        var (request, response, store) = (context.Request, context.Response, context.RequestServices.GetRequiredService<Store>());
        if (!HttpMethods.IsPost(request.Method) || request.Headers[Header].ToString() is not { Length: > 0 } key
            || context.IsConsole() || context.Caller() is not { Id: var who })
        {
            await next(context);
            return;
        }

        if (key.Length > 200 || !Underway.TryAdd((who, key), true))
        {
            await Problems.Write(context, key.Length > 200 ? 400 : 409,
                "This idempotency key is over 200 characters, or its first request is still at work.");
            return;
        }

        var body = response.Body;
        try
        {
            request.EnableBuffering();
            var hash = $"{request.Path}{request.QueryString} {Convert.ToHexString(await SHA256.HashDataAsync(request.Body, context.RequestAborted))}";
            request.Body.Position = 0;
            if (store.Audit.Answer(who, key) is var (firstHash, status, text))
            {
                await (firstHash == hash
                    ? Results.Text(text, "application/json", statusCode: status).ExecuteAsync(context)
                    : Problems.Write(context, 422, "This idempotency key was used for another request. Give each its own."));
                return;
            }

            using var answer = new MemoryStream();
            response.Body = answer;
            await next(context);

            // What failed changed nothing, and may be tried again.
            if (response.StatusCode < 300)
            {
                try
                {
                    var now = context.RequestServices.GetRequiredService<IClock>().GetCurrentInstant();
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
            Underway.TryRemove((who, key), out _);
        }
    }
}
