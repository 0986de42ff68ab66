package dev.lanewise.driver.api;

import dev.lanewise.driver.session.InvalidUsage;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Something that a handle names. It gets its handle when it is first asked for it, so one whose constructor throws
 * leaves nothing behind. Destroying it destroys its children.
 */
public abstract class VulkanObject {
    private final @Nullable VulkanObject parent;
    private final Set<VulkanObject> children = new LinkedHashSet<>();
    private long handle;
    private long number;
    private volatile String name = "";
    private volatile boolean destroyed;

    protected VulkanObject(@Nullable VulkanObject parent) {
        this.parent = parent;
    }

    /** Returns whether the handle points at memory in which the loader keeps its dispatch table. */
    protected boolean isDispatchable() {
        return false;
    }

    /** Frees what the object holds, once, after its children have gone. */
    protected void release() {}

    /** Tells the first parameter of a command which entry point is being called. */
    protected void entered(String entryPoint) {}

    public final synchronized long handle() {
        if (handle == 0) {
            number = Handles.nextNumber(getClass());
            handle = Handles.add(this);
            if (parent != null) {
                synchronized (parent.children) {
                    parent.children.add(this);
                }
            }
        }
        return handle;
    }

    public final void destroy() {
        long own;
        synchronized (this) {
            if (destroyed) {
                return;
            }
            destroyed = true;
            own = handle;
        }
        destroyChildren();
        release();
        Handles.remove(own, isDispatchable());
        if (parent != null) {
            synchronized (parent.children) {
                parent.children.remove(this);
            }
        }
    }

    /** Returns the children that have handles, oldest first. */
    public final List<VulkanObject> children() {
        synchronized (children) {
            return List.copyOf(children);
        }
    }

    public final void destroyChildren() {
        children().reversed().forEach(VulkanObject::destroy);
    }

    public final boolean isDestroyed() {
        return destroyed;
    }

    /** For what a recorded command uses, which the program may have destroyed since. */
    public void requireAlive() {
        if (destroyed) {
            throw new InvalidUsage(null, this + " is used after it was destroyed");
        }
    }

    /** Returns the debug name, or empty. */
    public final String name() {
        return name;
    }

    public final void setName(String debugName) {
        name = debugName;
    }

    /** Returns words for a message: "buffer `weights`", or "buffer 3" for the third that was made. */
    @Override
    public synchronized String toString() {
        return Handles.noun(getClass()) + (name.isEmpty() ? " " + number : " `" + name + "`");
    }
}
