using Incipit.Gateway.Access;
using Incipit.Gateway.Forwarding;
using Incipit.Gateway.Rest;
using Incipit.Hosting;
using Incipit.Hosting.Calls;
using Incipit.Hosting.Messaging;
using Incipit.Hosting.Serving;
using Incipit.V1;
using Microsoft.AspNetCore.Builder;
using Microsoft.Extensions.DependencyInjection;

namespace Incipit.Gateway;

/// <summary>The one public door. In embedded mode the other services are behind it in the same process.</summary>
internal static class GatewayHost
{
    public static WebApplication Build(Settings settings, IReadOnlyList<ServiceModule> modules, int? port = null)
    {
        var builder = ServiceHost.CreateBuilder(settings, modules, port);
        var services = builder.Services;
        if (settings.IsEmbedded)
        {
            services.AddBus(settings);
        }
        else
        {
            _ = new CallProof(settings);
            Contracts.ServiceNames.BehindGateway.Select(Setting.UrlOf).ToList().ForEach(url => settings.Required(url));
        }

        services.AddSingleton<Forwarder>();
        services.AddGrpc(grpc => grpc.Interceptors.Add<Forwarder>()).AddJsonTranscoding();
        services.AddSingleton<Credentials>();
        services.AddSingleton<OidcTokens>();
        services.AddSingleton<Admission>();
        services.AddApiReference();
        services.AddCors();
        services.AddResponseCompression(compression => compression.EnableForHttps = true);

        var app = builder.Build();
        app.UseTrustedProxies(settings);
        app.UseSecurityHeaders();
        app.Use(HarvestRoutes.AllowViewersAsync);
        app.UseCrossOrigin(settings);
        app.UseApiReference();
        app.UseAssetCompression();
        app.UsePageFiles();
        app.UseWebSockets();
        app.UseRouting();
        app.UseGrpcWeb(new GrpcWebOptions { DefaultEnabled = true });
        app.Use(Problems.RewriteAsync);
        app.Use(app.Services.GetRequiredService<Admission>().AdmitAsync);
        app.Use(new RecommendationCache().ServeAsync);

        foreach (var service in RpcCatalogue.All.Where(rpc => rpc.IsPublic).Select(rpc => rpc.BaseClass).Distinct())
        {
            app.MapGrpcService(service);
        }

        app.MapGrpcReflectionService();
        app.MapHealth();
        app.MapPrometheusScrapingEndpoint().Needs(Role.Listener);
        app.MapByteRoutes();
        HarvestRoutes.Map(app, settings);
        RenderingRoute.Map(app);
        LiveRoutes.Map(app);
        app.MapSessionRoutes();
        app.MapPageFallback();
        return app;
    }
}
