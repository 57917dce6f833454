using System.Security.Claims;
using System.Security.Cryptography;
using System.Xml.Linq;
using Hearthflex.Storage;
using Microsoft.AspNetCore.DataProtection;
using Microsoft.AspNetCore.DataProtection.KeyManagement;
using Microsoft.AspNetCore.DataProtection.Repositories;

namespace Hearthflex.Server.Access;

/// <summary>
/// The sign-in cookie: the key itself, encrypted and with an end. It is proved again on every request, so revoking a
/// key signs its
/// user out, and those who can read the store cannot make a cookie from it.
/// </summary>
internal sealed class Session(Store store, IDataProtectionProvider protection)
{
    private const string Cookie = "hearthflex-session";

    private static readonly TimeSpan Shift = TimeSpan.FromHours(12), ForHouseholds = TimeSpan.FromDays(30);

    private readonly ITimeLimitedDataProtector _protector = protection.CreateProtector(Cookie).ToTimeLimitedDataProtector();

    public static void AddTo(IServiceCollection services, Store store)
    {
        services.AddSingleton<Session>().AddDataProtection().SetApplicationName("Hearthflex");
        services.Configure<KeyManagementOptions>(keys => keys.XmlRepository = new KeyRing(store));
        services.AddAntiforgery(forms =>
        {
            forms.Cookie.Name = "hearthflex-form";
            forms.FormFieldName = "token";
            forms.Cookie.SecurePolicy = CookieSecurePolicy.SameAsRequest;
            forms.Cookie.SameSite = SameSiteMode.Lax;
        });
    }

    /// <summary>The key that the request's cookie proves. Forms are then tied to it.</summary>
    public ApiKey? Resume(HttpContext context)
    {
        try
        {
            if (context.Request.Cookies[Cookie] is { } cookie && store.Keys.Authenticate(_protector.Unprotect(cookie)) is { } key)
            {
                context.User = new ClaimsPrincipal(new ClaimsIdentity([new Claim(ClaimTypes.NameIdentifier, key.Id)], Cookie));
                return key;
            }
        }
        catch (Exception fault) when (fault is CryptographicException or FormatException)
        {
            // It has run out, or is another store's.
        }

        return null;
    }

    public ApiKey? Begin(HttpContext context, string secret)
    {
        if (store.Keys.Authenticate(secret) is not { } key)
        {
            return null;
        }

        var life = key.Role == Role.Household ? ForHouseholds : Shift;
        context.Response.Cookies.Append(Cookie, _protector.Protect(secret, life),
            new CookieOptions { HttpOnly = true, Secure = context.Request.IsHttps, SameSite = SameSiteMode.Lax, MaxAge = life });
        return key;
    }

    public static void End(HttpContext context) => context.Response.Cookies.Delete(Cookie);

    /// <summary>In the store, so that cookies and forms outlast a restart.</summary>
    private sealed class KeyRing(Store store) : IXmlRepository
    {
        private const string Setting = "cookie-keys";

        public IReadOnlyCollection<XElement> GetAllElements() =>
            store.Settings.Get(Setting) is { } xml ? [.. XElement.Parse(xml).Elements()] : [];

        public void StoreElement(XElement element, string friendlyName) =>
            store.Transaction(() => store.Settings.Set(Setting, new XElement("keys", GetAllElements(), element).ToString()));
    }
}
