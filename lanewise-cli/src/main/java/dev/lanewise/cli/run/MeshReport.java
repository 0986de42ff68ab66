package dev.lanewise.cli.run;

import dev.lanewise.cli.data.BlockValue;
import dev.lanewise.cli.data.Slots;
import dev.lanewise.cli.output.Json;
import dev.lanewise.memory.Storage;
import dev.lanewise.mesh.Meshlet;
import java.io.PrintWriter;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.Function;
import java.util.function.IntFunction;

/** Shows a listing as text and as JSON. */
final class MeshReport {
    private final MeshListing listing;
    private final Slots vertex;
    private final Slots primitive;

    MeshReport(MeshListing listing) {
        this.listing = listing;
        this.vertex = slots(listing.vertex, Meshlet::vertices);
        this.primitive = slots(listing.primitive, Meshlet::primitives);
    }

    /** Built-ins are declared in blocks, so those that are zero everywhere are left out. */
    private Slots slots(OutputRecord record, Function<Meshlet, int[]> records) {
        int words = record.ports().size();
        BitSet used = new BitSet();
        for (Meshlet meshlet : listing.kept) {
            int[] all = records.apply(meshlet);
            for (int n = 0; n < all.length; n++) {
                if (all[n] != 0) {
                    used.set(n % words);
                }
            }
        }
        return Slots.of(record.shape(used::get));
    }

    Object json() {
        return Json.object(
                "topology", listing.noun() + "s",
                "workgroups", listing.workgroups,
                "vertices", listing.vertices,
                "primitives", listing.primitives,
                "culled", listing.culled,
                "complete", listing.isComplete(),
                "meshlets", Listings.lazily(listing.kept.size(), n -> json(listing.kept.get(n))));
    }

    private Object json(Meshlet meshlet) {
        IntFunction<BlockValue> outputs = primitives(meshlet);
        return Json.object(
                "task", meshlet.task(),
                "workgroup", meshlet.workgroup(),
                "vertices", Listings.lazily(meshlet.vertexCount(), vertices(meshlet)::apply),
                "primitives",
                        Listings.lazily(
                                meshlet.primitiveCount(),
                                n -> Json.object(
                                        "indices", indices(meshlet, n),
                                        "culled", meshlet.culled().get(n),
                                        "outputs", outputs.apply(n))));
    }

    void print(PrintWriter out) {
        int shown = 0;
        for (int lines = 0; shown < listing.kept.size() && lines < Listings.MAX_LINES; shown++) {
            Meshlet meshlet = listing.kept.get(shown);
            print(out, meshlet);
            lines += 1 + meshlet.vertexCount() + meshlet.primitiveCount();
        }
        Listings.printRest(out, listing.kept.size() - shown, "workgroup");
        if (!listing.isComplete()) {
            out.println("... and others, past the " + (MeshListing.MAX_BYTES >> 20) + " MiB that are kept");
        }
        out.println(Listings.counted(listing.primitives, listing.noun())
                + (listing.culled == 0 ? "" : " (" + listing.culled + " culled)") + " and "
                + Listings.counted(listing.vertices, "vertex") + " from "
                + Listings.counted(listing.workgroups, "workgroup"));
    }

    private void print(PrintWriter out, Meshlet meshlet) {
        out.println(meshlet.describe() + ":");
        IntFunction<BlockValue> vertices = vertices(meshlet);
        for (int n = 0; n < meshlet.vertexCount(); n++) {
            out.println("  vertex " + n + " = " + vertices.apply(n).inline());
        }
        IntFunction<BlockValue> outputs = primitives(meshlet);
        for (int n = 0; n < meshlet.primitiveCount(); n++) {
            String own = outputs.apply(n).inline();
            out.println("  " + listing.noun() + " " + n + " = " + indices(meshlet, n)
                    + (own.equals("{}") ? "" : " " + own) + (meshlet.culled().get(n) ? " culled" : ""));
        }
    }

    private IntFunction<BlockValue> vertices(Meshlet meshlet) {
        return values(meshlet.vertices(), vertex, listing.vertex);
    }

    private IntFunction<BlockValue> primitives(Meshlet meshlet) {
        return values(meshlet.primitives(), primitive, listing.primitive);
    }

    private static IntFunction<BlockValue> values(int[] records, Slots slots, OutputRecord record) {
        Storage storage = Storage.of(records);
        return n -> new BlockValue(storage, slots, 4L * n * record.ports().size());
    }

    private List<Long> indices(Meshlet meshlet, int n) {
        return Arrays.stream(meshlet.indices(), n * listing.corners, (n + 1) * listing.corners)
                .mapToObj(Integer::toUnsignedLong)
                .toList();
    }
}
