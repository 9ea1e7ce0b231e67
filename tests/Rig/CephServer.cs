using System.Diagnostics;

namespace Incipit.Rig;

/// <summary>Ceph's S3 gateway on a one-disk cluster in memory. Debian ships it, and it checks signatures as strictly as S3 does.</summary>
internal sealed class CephServer : S3Server
{
    private readonly List<Process> daemons = [];

    private Dictionary<string, string> Configured => new() { ["CEPH_CONF"] = Folder["ceph.conf"] };

    public override async Task CreateAsync()
    {
        var (cluster, disk, monitor) = (Guid.NewGuid(), Guid.NewGuid(), $"v2:127.0.0.1:{Port + 1}");
        Directory.CreateDirectory(Folder["osd.0"]);
        File.WriteAllText(
            Folder["ceph.conf"],
            $"""
            [global]
            fsid = {cluster}
            mon_host = {monitor}
            public_addr = 127.0.0.1
            cluster_addr = 127.0.0.1
            ms_bind_msgr1 = false
            ms_mon_client_mode = crc
            {string.Join('\n', "cluster service client".Split(' ').Select(party => $"auth_{party}_required = none"))}
            {string.Join('\n', "run_dir crash_dir rgw_data".Split(' ').Select(place => $"{place} = {Folder.Path}"))}
            {string.Join('\n', "mon_data osd_data".Split(' ').Select(place => $"{place} = {Folder["$name"]}"))}
            {string.Join('\n', "log_file mon_cluster_log_file".Split(' ').Select(log => $"{log} = /dev/null"))}
            {string.Join('\n', "size pg_num pgp_num".Split(' ').Select(count => $"osd_pool_default_{count} = 1"))}
            admin_socket = {Folder["$name.$pid"]}
            osd_pool_default_pg_autoscale_mode = off
            osd_crush_chooseleaf_type = 0
            osd_objectstore = memstore
            memstore_device_bytes = {4L << 30}
            osd_class_load_list = *
            osd_class_default_list = *
            mon_data_avail_crit = 1
            paxos_propose_interval = 0.02
            paxos_min_wait = 0.01
            rgw_frontends = beast endpoint=127.0.0.1:{Port}
            rgw_thread_pool_size = 16
            [mon]
            public_addr = {monitor}

            """);
        await RunAsync("monmaptool", "--create", "--fsid", cluster, "--addv", "a", $"[{monitor}]", Folder["map"]);
        await RunAsync("ceph-mon", "--id", "a", "--mkfs", "--monmap", Folder["map"]);
        daemons.Add(Start("ceph-mon", "--id", "a"));
        await RunAsync("ceph", "osd", "new", disk);
        await RunAsync("ceph-osd", "--id", 0, "--mkfs", "--osd-uuid", disk);
        daemons.Add(Start("ceph-osd", "--id", 0));
        await StartAsync();
        await RunAsync("radosgw-admin", "user", "create", "--uid=rig", "--display-name=rig", $"--access-key={AccessKey}", $"--secret-key={SecretKey}");
    }

    public override async ValueTask DisposeAsync()
    {
        await Task.WhenAll(daemons.Select(daemon => daemon.SignalAsync("KILL")));
        await base.DisposeAsync();
    }

    protected override Process Launch() => Start("radosgw", "--name", "client.s3");

    private Process Start(string program, params object[] arguments) => Programs.Start(Folder["log"], program, [.. arguments, "--foreground"], Configured);

    private async Task RunAsync(string program, params object[] arguments) => (await Programs.RunAsync(program, arguments, Configured)).Succeeded();
}
