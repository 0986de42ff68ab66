package dev.lanewise.raster;

import dev.lanewise.ir.Shape;
import dev.lanewise.lower.Port;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Draws a fragment shader over a whole framebuffer, without a vertex shader. At every location its float inputs get (u,
 * v, 0, 1), where u and v run from 0 at the upper left corner to 1 at the lower right. Other inputs get zero.
 */
public final class FullFrame {
    private FullFrame() {}

    public static void draw(FragmentShader shader, Framebuffer framebuffer, DrawContext context) {
        List<Port> outputs = new ArrayList<>(shader.inputs().all());
        outputs.removeIf(port -> port.slot().isBuiltIn() || port.slot().component() >= 4);
        try {
            Rasterizer rasterizer =
                    new Rasterizer(new StagePorts(outputs), 3, shader, GraphicsState.DEFAULT, framebuffer, context);
            addTriangle(rasterizer.linkage(), rasterizer.primitives());
            rasterizer.draw();
            rasterizer.end();
        } finally {
            context.end();
        }
    }

    /** Adds one triangle, front-facing and twice the frame's size, so that no quad lies on an edge. */
    private static void addTriangle(Linkage linkage, Primitives triangle) {
        List<@Nullable Port> ports = linkage.vertexPorts();

        triangle.addVertices(3);
        triangle.add(0, 1, 2);
        for (int vertex = 0; vertex < 3; vertex++) {
            float[] place = {vertex == 2 ? 2 : 0, vertex == 1 ? 2 : 0, 0, 1};
            float[] record = Arrays.copyOf(new float[] {2 * place[0] - 1, 2 * place[1] - 1, 0, 1}, ports.size());
            for (int word = 0; word < record.length; word++) {
                Port port = ports.get(word);
                if (port != null
                        && port.scalar().numeric() == Shape.Numeric.FLOAT
                        && port.scalar().bits() <= 32) {
                    record[word] = place[port.slot().component()];
                }
                triangle.vertices(word)[vertex] = record[word];
            }
        }
    }
}
