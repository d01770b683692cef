using System.Net;
using System.Net.Sockets;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;

namespace Ripen.Cli.Page;

/// <summary>The web server, on loopback.</summary>
internal sealed class PageServer : IDisposable
{
    private readonly WebApplication app;
    private readonly Guard guard = new();
    private readonly Routes routes;

    private PageServer(int port, PageLimits limits)
    {
        // An empty builder reads no settings file and no environment variable, so nothing can add another address.
        var options = new WebApplicationOptions { ContentRootPath = AppContext.BaseDirectory };
        WebApplicationBuilder builder = WebApplication.CreateEmptyBuilder(options);
        builder.WebHost.UseKestrelCore().ConfigureKestrel(kestrel =>
        {
            kestrel.Listen(IPAddress.Loopback, port);
            kestrel.AddServerHeader = false;
            kestrel.Limits.MaxRequestBodySize = PageLimits.RequestBytes;
            kestrel.Limits.MaxConcurrentConnections = PageLimits.Connections;
        });
        builder.Services.Configure<HostOptions>(host => host.ShutdownTimeout = TimeSpan.FromSeconds(2));
        app = builder.Build();
        routes = new(limits, app.Lifetime.ApplicationStopping);
        app.Use(guard.Check).Run(routes.Answer);
    }

    /// <summary>The page's address. The token is in the fragment, which a browser never sends.</summary>
    public Uri Address => new($"{app.Urls.Single()}/#token={guard.Token}");

    /// <summary>Listens on this port, or on any free one for 0.</summary>
    public static PageServer Start(int port, PageLimits limits)
    {
        var server = new PageServer(port, limits);
        try
        {
            server.app.Start();
            return server;
        }
        catch (Exception error) when (error is IOException or SocketException)
        {
            server.Dispose();
            const string Remedy = "Choose another, or leave out --port.";
            throw new InputException($"Port {port} is taken or not allowed. {Remedy}", error);
        }
    }

    /// <summary>Serves until the token is signalled or the process is asked to end.</summary>
    public void Wait(CancellationToken stop) => app.WaitForShutdownAsync(stop).GetAwaiter().GetResult();

    public void Dispose()
    {
        app.StopAsync().GetAwaiter().GetResult();
        ((IDisposable)app).Dispose();
        routes.Dispose();
    }
}
