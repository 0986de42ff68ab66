package dev.lanewise.cli.run;

import dev.lanewise.mesh.Meshlet;
import dev.lanewise.report.LanewiseException;
import dev.lanewise.report.Location;
import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.nio.charset.StandardCharsets;
import java.util.BitSet;

/** Writes a mesh shader's primitives as a Wavefront OBJ file, with a group for each workgroup. */
final class ObjWriter {
    private ObjWriter() {}

    static void write(MeshListing listing, Location file, OutputStream stream) throws IOException {
        if (!listing.isComplete()) {
            throw LanewiseException.input(
                    file, "the primitives pass the limit of " + (MeshListing.MAX_BYTES >> 20) + " MiB for saving them");
        }
        Writer out = new BufferedWriter(new OutputStreamWriter(stream, StandardCharsets.US_ASCII));
        int words = listing.vertex.ports().size();
        int position = listing.vertex.position();
        int corners = listing.corners;
        long first = 1;
        for (Meshlet meshlet : listing.kept) {
            out.write("g " + meshlet.describe().replaceAll("\\W+", " ").strip().replace(' ', '_') + "\n");
            for (int n = 0; n < meshlet.vertexCount(); n++) {
                out.write(position < 0 ? "v 0 0 0\n" : vertex(meshlet.vertices(), n * words + position));
            }
            BitSet culled = meshlet.culled();
            for (int n = culled.nextClearBit(0); n < meshlet.primitiveCount(); n = culled.nextClearBit(n + 1)) {
                out.write("plf".charAt(corners - 1));
                for (int corner = 0; corner < corners; corner++) {
                    out.write(" " + (first + meshlet.indices()[n * corners + corner]));
                }
                out.write('\n');
            }
            first += meshlet.vertexCount();
        }
        out.flush();
    }

    /** Divides by w, as readers ignore a fourth coordinate. They also refuse what is not a finite number. */
    private static String vertex(int[] words, int at) {
        float w = Float.intBitsToFloat(words[at + 3]);
        StringBuilder line = new StringBuilder("v");
        for (int axis = 0; axis < 3; axis++) {
            float value = Float.intBitsToFloat(words[at + axis]) / (w == 0 ? 1 : w);
            line.append(' ').append(Float.isFinite(value) ? value : 0f);
        }
        return line.append('\n').toString();
    }
}
