package io.github.wscds.internal.transport.engineio;

import static java.util.Objects.requireNonNull;

import io.github.wscds.internal.transport.Link;
import jakarta.servlet.AsyncContext;
import jakarta.servlet.AsyncEvent;
import jakarta.servlet.AsyncListener;
import jakarta.servlet.ServletOutputStream;
import jakarta.servlet.WriteListener;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** An HTTP request that waits for its answer without a thread, and is then written without blocking. */
final class HeldRequest implements WriteListener, AsyncListener {

    static final String CONTENT_TYPE = "text/plain; charset=UTF-8";

    private final Runnable onBroken;
    private @Nullable AsyncContext async;
    private byte @Nullable [] body;
    private int status;
    private Link.@Nullable Completion done;
    private boolean writable;
    private boolean written;
    private boolean ended;

    HeldRequest(Runnable onBroken) {
        this.onBroken = onBroken;
    }

    /** Parks the request. An answer may come before this, since nothing is written until the container calls back. */
    void hold(HttpServletRequest request, HttpServletResponse response) throws IOException {
        response.setContentType(CONTENT_TYPE);
        AsyncContext started = request.startAsync();
        // The heartbeat ends a session that nobody polls.
        started.setTimeout(0);
        started.addListener(this);
        synchronized (this) {
            async = started;
        }
        started.getResponse().getOutputStream().setWriteListener(this);
    }

    void answer(int answerStatus, byte[] answerBody, Link.Completion completion) {
        synchronized (this) {
            status = answerStatus;
            body = answerBody;
            done = completion;
        }
        proceed(false);
    }

    /** The container first calls this when the request's own thread has left the filters, which may still set headers. */
    @Override
    public void onWritePossible() {
        proceed(true);
    }

    private void proceed(boolean calledBack) {
        Link.Completion finished;
        boolean success;
        synchronized (this) {
            writable |= calledBack;
            try {
                if (!ended && (!writable || body == null || !write(requireNonNull(async), body))) {
                    return;
                }
                success = !ended;
            } catch (IOException | IllegalStateException ex) {
                success = false;
            }
            finished = done;
            done = null;
            end();
        }
        if (finished != null) {
            finished.completed(success);
        }
    }

    /** Returns whether the container has taken all of it. */
    private boolean write(AsyncContext context, byte[] bytes) throws IOException {
        HttpServletResponse response = (HttpServletResponse) context.getResponse();
        ServletOutputStream out = response.getOutputStream();
        if (!written && out.isReady()) {
            written = true;
            response.setStatus(status);
            response.setContentLength(bytes.length);
            out.write(bytes);
        }
        return written && out.isReady();
    }

    private void end() {
        if (!ended) {
            ended = true;
            try {
                requireNonNull(async).complete();
            } catch (IllegalStateException ex) {
                // The container has ended the request on its own, which is all that was wanted.
            }
        }
    }

    @Override
    public void onError(Throwable failure) {
        broken();
    }

    @Override
    public void onError(AsyncEvent event) {
        broken();
    }

    @Override
    public void onTimeout(AsyncEvent event) {
        broken();
    }

    @Override
    public void onComplete(AsyncEvent event) {
        broken();
    }

    @Override
    public void onStartAsync(AsyncEvent event) {}

    private void broken() {
        synchronized (this) {
            if (ended || (written && done == null)) {
                return;
            }
            end();
        }
        proceed(false);
        onBroken.run();
    }
}
