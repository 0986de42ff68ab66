package dev.lanewise.check.sync;

/**
 * Is told how the running command touches memory other than through shaders, just before it does. Regions are only
 * worth making if it {@link #isListening}.
 */
public interface MemoryListener {
    MemoryListener NONE = new MemoryListener() {
        @Override
        public boolean isListening() {
            return false;
        }
    };

    default boolean isListening() {
        return true;
    }

    /** A read that is no part of a {@link #transfer}: of indirect parameters or indices, of an attachment, or to present. */
    default void read(Stage stage, AccessType type, MemoryRegion region) {}

    /** A draw's read of one attribute: {@code size} bytes at the start of every {@code stride} of a region. */
    default void readVertices(MemoryRegion region, int stride, int size) {}

    /** A depth test whose outcome depends on what a region held before the draw. It is told before the draw's write. */
    default void compare(MemoryRegion depth) {}

    /** A write of new contents to every byte: a fill, update or clear, or the results of queries. */
    default void write(Stage stage, AccessType type, MemoryRegion region) {}

    /** A draw's write to an attachment, somewhere within a region. */
    default void draw(MemoryRegion attachment) {}

    /** A copy, blit or resolve. In a copy, the bytes of both regions correspond in ascending order. */
    default void transfer(Stage stage, MemoryRegion from, MemoryRegion to) {}

    /** Starts a render pass and its first subpass, before their load operations. Not called for one that resumes. */
    default void beginRenderPass(RenderPass pass) {}

    /** Called after one subpass's resolves, and before the next one's load operations. */
    default void nextSubpass() {}

    /** Called after the last subpass's resolves. Not called for a render pass that suspends. */
    default void endRenderPass() {}
}
