using System.Net;
using System.Text;
using System.Text.Json;

namespace Hearthflex.Server.OpenAdr;

/// <summary>
/// The requests that a VEN makes, signed in by OAuth2 client credentials. Events stay JSON, so that a bad one spoils no other.
/// </summary>
internal sealed class VtnClient(VenOptions options, IClock clock) : IDisposable
{
    private const int PageSize = 50;

    // The secret and the token go to the addresses that the operator chose, and to no other that those point to.
    private readonly HttpClient _http = new(new SocketsHttpHandler { AllowAutoRedirect = false })
    {
        Timeout = TimeSpan.FromSeconds(30),
        MaxResponseContentBufferSize = 32 << 20,
    };

    private (string Value, Instant Until)? _token;

    /// <summary>By id. A VTN lists the events that have targets only to those who name them.</summary>
    public async Task<Dictionary<string, JsonElement>> Events(VtnProgram program, CancellationToken cancellation)
    {
        var events = new Dictionary<string, JsonElement>();
        foreach (var filter in program.Targets.Select(target => $"&targets={Uri.EscapeDataString(target)}").Prepend(""))
        {
            var seen = new HashSet<string>();
            for (var skip = 0; ; skip += PageSize)
            {
                var path = $"events?programID={Uri.EscapeDataString(program.Id)}{filter}&skip={skip}&limit={PageSize}";
                using var response = await Send(HttpMethod.Get, path, null, cancellation);
                var page = await Read<JsonElement[]>(response, cancellation);
                var known = seen.Count;
                foreach (var json in page)
                {
                    var id = Parse<VtnObject>(json.GetRawText()).Id;
                    events[id] = json;
                    seen.Add(id);
                }

                // A VTN that ignores skip would otherwise be read for ever.
                if (page.Length < PageSize || seen.Count == known)
                {
                    break;
                }
            }
        }

        return events;
    }

    /// <summary>Null if it has been deleted, or is no longer for us.</summary>
    public async Task<JsonElement?> Event(string id, CancellationToken cancellation)
    {
        using var response = await Send(HttpMethod.Get, $"events/{Uri.EscapeDataString(id)}", null, cancellation);
        return response.StatusCode is HttpStatusCode.NotFound or HttpStatusCode.Forbidden
            ? null : await Read<JsonElement>(response, cancellation);
    }

    /// <summary>Replaces the report with this id or, if there is none, adds one. Returns its id.</summary>
    public async Task<string> Save(VtnReport report, string? id, CancellationToken cancellation)
    {
        using var response = id is null
            ? await Send(HttpMethod.Post, "reports", report, cancellation)
            : await Send(HttpMethod.Put, $"reports/{Uri.EscapeDataString(id)}", report, cancellation);
        return id is not null && response.StatusCode == HttpStatusCode.NotFound
            ? await Save(report, null, cancellation)
            : (await Read<VtnObject>(response, cancellation)).Id;
    }

    public void Dispose() => _http.Dispose();

    private async Task<T> Read<T>(HttpResponseMessage response, CancellationToken cancellation) => response.IsSuccessStatusCode
        ? Parse<T>(await response.Content.ReadAsStringAsync(cancellation))
        : throw new HttpRequestException(
            $"The VTN answered {response.RequestMessage!.Method} {response.RequestMessage.RequestUri!.AbsolutePath} "
            + $"with {(int)response.StatusCode}."
            + (response.StatusCode is HttpStatusCode.Unauthorized or HttpStatusCode.Forbidden
                ? options.HostWording.Say($" Check {Input.VtnClientId} and its secret.") : ""));

    private T Parse<T>(string json)
    {
        try
        {
            return JsonSerializer.Deserialize<T>(json, VtnJson.Options) ?? throw new JsonException("It is null.");
        }
        catch (JsonException fault)
        {
            throw new HttpRequestException(
                options.HostWording.Say($"The VTN's answer is not OpenADR 3.1. {fault.Message} Check {Input.VtnUrl}."), fault);
        }
    }

    private Uri Address(string path) => new($"{options.Url.GetLeftPart(UriPartial.Path).TrimEnd('/')}/{path}");

    private async Task<HttpResponseMessage> Send(HttpMethod method, string path, VtnReport? body, CancellationToken cancellation)
    {
        for (var isRetry = false; ; isRetry = true)
        {
            using var request = new HttpRequestMessage(method, Address(path));
            request.Headers.Authorization = new("Bearer", await Token(cancellation));
            request.Content = body is null
                ? null : new StringContent(JsonSerializer.Serialize(body, VtnJson.Options), Encoding.UTF8, "application/json");
            var response = await _http.SendAsync(request, cancellation);
            if (isRetry || response.StatusCode != HttpStatusCode.Unauthorized)
            {
                return response;
            }

            response.Dispose();
            _token = null;
        }
    }

    private async Task<string> Token(CancellationToken cancellation)
    {
        var now = clock.GetCurrentInstant();
        if (_token is not { } kept || now >= kept.Until)
        {
            using var form = new FormUrlEncodedContent(
                [new("grant_type", "client_credentials"), new("client_id", options.ClientId),
                    new("client_secret", options.ClientSecret)]);
            using var response = await _http.PostAsync(options.TokenUrl ?? Address("auth/token"), form, cancellation);
            var token = await Read<AccessToken>(response, cancellation);
            _token = (token.Value, now + Duration.FromSeconds(0.9 * (token.ExpiresInSeconds ?? 3600)));
        }

        return _token.Value.Value;
    }
}
