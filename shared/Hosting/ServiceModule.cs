using Incipit.Contracts.Messages;
using Incipit.Hosting.Calls;
using Incipit.Hosting.Messaging;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.DependencyInjection.Extensions;

namespace Incipit.Hosting;

/// <summary>All that a service is, whether it runs alone or beside the others in one process.</summary>
internal abstract class ServiceModule
{
    public abstract string Name { get; }

    /// <summary>
    /// The SQL that builds the service's tables, a step a version, in words that SQLite and PostgreSQL share.
    /// A released step never changes: add another.
    /// </summary>
    public virtual IReadOnlyList<string> Migrations => [];

    public abstract void Register(ServiceSetup setup);
}

/// <summary>Where a module lists its parts. All are singletons.</summary>
internal sealed class ServiceSetup(string service, IServiceCollection services, Settings settings)
{
    public IServiceCollection Services => services;

    public Settings Settings => settings;

    /// <summary>Offers a gRPC service. The gateway finds it, its routes and its roles in the .proto file.</summary>
    public void Endpoint<TEndpoint>()
        where TEndpoint : class
    {
        services.AddSingleton<TEndpoint>();
        services.AddSingleton(new GrpcEndpoint(typeof(TEndpoint)));
    }

    /// <summary>Lets the service's parts ask for a client of another service.</summary>
    public void Client<TClient>(Func<Grpc.Core.CallInvoker, TClient> create)
        where TClient : class => services.TryAddSingleton(provider => create(provider.GetRequiredService<Grpc.Core.CallInvoker>()));

    /// <summary>Consumes a message that <see cref="Flow"/> routes to this service.</summary>
    /// <param name="heavy">True for work that keeps a core busy; the Workers setting bounds it.</param>
    public void Handle<TMessage, THandler>(bool heavy = false)
        where TMessage : class, IBusMessage
        where THandler : class, IHandler<TMessage>
    {
        const int LightConcurrency = 16;
        var subscription = Flow.Subscriptions.Single(known => known.Service == service && known.Message == typeof(TMessage));
        services.TryAddSingleton<THandler>();
        services.AddSingleton<Receiver>(new Receiver<TMessage, THandler>(subscription, heavy ? settings.Workers : LightConcurrency));
    }
}
