using Microsoft.AspNetCore.Http.Metadata;

namespace Hearthflex.Server.Api;

internal sealed record SizeLimit(long? MaxRequestBodySize) : IRequestSizeLimitMetadata;
