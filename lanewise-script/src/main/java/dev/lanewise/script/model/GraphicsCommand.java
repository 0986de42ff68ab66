package dev.lanewise.script.model;

import dev.lanewise.ir.Dim3;
import dev.lanewise.raster.Topology;
import java.util.Objects;

/** A command that writes to a graphics pipeline's attachments. */
public sealed interface GraphicsCommand extends Command {
    /** Returns the pipeline as it stands at this command. */
    Pipeline pipeline();

    default Graphics graphics() {
        return Objects.requireNonNull(pipeline().graphics());
    }

    /** Returns the {@code DrawIndex} that its shaders see. */
    default int drawIndex() {
        return 0;
    }

    /** A rectangle in normalised device coordinates. */
    record Rect(float x, float y, float width, float height) {
        /** Returns the rectangle that covers these pixels of a framebuffer. */
        public Rect fromPixels(Graphics frame) {
            return new Rect(
                    x / frame.width() * 2 - 1,
                    y / frame.height() * 2 - 1,
                    width / frame.width() * 2,
                    height / frame.height() * 2);
        }
    }

    /** Clears every attachment. The pipeline may lack shaders. */
    record Clear(int line, Pipeline pipeline) implements GraphicsCommand {}

    /** Draws a rectangle whose corners are the attribute at location 0, in place of the pipeline's vertex data. */
    record DrawRect(int line, Pipeline pipeline, Rect rect) implements GraphicsCommand {}

    /** Draws a rectangle as a grid of smaller ones. */
    record DrawGrid(int line, Pipeline pipeline, Rect rect, int columns, int rows) implements GraphicsCommand {}

    /** Draws from the pipeline's vertex data. If it is indexed, {@code count} counts indices and {@code first} is added to each. */
    record DrawArrays(
            int line,
            Pipeline pipeline,
            Topology topology,
            boolean indexed,
            int first,
            int count,
            int firstInstance,
            int instances,
            int drawIndex)
            implements GraphicsCommand {}

    /** Runs a task or mesh shader. */
    record DrawMeshTasks(int line, Pipeline pipeline, Dim3 groups, int drawIndex) implements GraphicsCommand {}
}
