package dev.lanewise.mesh;

import static org.lwjgl.util.spvc.Spv.SpvStorageClassInput;

import dev.lanewise.lower.Lowered;
import dev.lanewise.lower.Port;
import dev.lanewise.lower.StageVariable;
import dev.lanewise.raster.Linkage;
import dev.lanewise.raster.Primitives;
import dev.lanewise.raster.Rasterizer;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.IdentityHashMap;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Hands meshlets to the rasteriser. */
final class RasterSink implements MeshSink {
    private final Rasterizer rasterizer;
    private final Linkage linkage;
    private final Primitives primitives;
    private final IdentityHashMap<Port, Use> uses = new IdentityHashMap<>();

    RasterSink(Rasterizer rasterizer, Lowered fragment) {
        this.rasterizer = rasterizer;
        this.linkage = rasterizer.linkage();
        this.primitives = rasterizer.primitives();
        List<@Nullable Port> linked = new ArrayList<>(linkage.vertexPorts());
        linked.addAll(linkage.primitivePorts());
        for (StageVariable variable : fragment.stageVariables()) {
            for (Port input : variable.storageClass() == SpvStorageClassInput ? variable.ports() : List.<Port>of()) {
                boolean flat = input.decorations().interpolation() == Port.Interpolation.FLAT;
                for (Port output : linked) {
                    if (output != null && output.slot().matches(input.slot())) {
                        uses.put(output, !flat ? Use.ALL : primitives.lastVertexProvokes() ? Use.UNKNOWN : Use.FLAT);
                    }
                }
            }
        }
    }

    @Override
    public List<@Nullable Port> vertexPorts() {
        return linkage.vertexPorts();
    }

    @Override
    public List<@Nullable Port> primitivePorts() {
        return linkage.primitivePorts();
    }

    /** Built-ins are declared in blocks, whether or not the shader means to write them. */
    @Override
    public Use use(Port output) {
        return uses.getOrDefault(output, output.slot().isBuiltIn() ? Use.UNKNOWN : Use.NONE);
    }

    @Override
    public void accept(Meshlet meshlet) {
        Primitives.Layout layout = primitives.layout();
        int first = primitives.addVertices(meshlet.vertexCount());
        for (int word = 0; word < layout.vertexWords(); word++) {
            float[] values = primitives.vertices(word);
            for (int n = 0; n < meshlet.vertexCount(); n++) {
                values[first + n] = Float.intBitsToFloat(meshlet.vertices()[n * layout.vertexWords() + word]);
            }
        }
        int corners = primitives.corners();
        int words = layout.primitiveWords();
        int[] indices = meshlet.indices();
        BitSet culled = meshlet.culled();
        for (int n = culled.nextClearBit(0); n < meshlet.primitiveCount(); n = culled.nextClearBit(n + 1)) {
            int from = n * corners;
            int at = primitives.add(
                    first + indices[from], first + indices[from + corners / 2], first + indices[from + corners - 1]);
            System.arraycopy(meshlet.primitives(), n * words, primitives.outputs(), at, words);
        }
        if (Math.max(primitives.count(), primitives.vertexCount()) >= Primitives.CHUNK) {
            flush();
        }
    }

    void flush() {
        rasterizer.draw();
    }
}
