package io.github.wscds.internal.support;

import java.security.Principal;
import java.util.Collections;
import java.util.Iterator;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.springframework.context.i18n.LocaleContextHolder;
import org.springframework.web.context.request.NativeWebRequest;

/** A request that has nothing, for the parts of Spring MVC that demand one but use little of it. */
public class EmptyWebRequest implements NativeWebRequest {

    @Override
    public Object getNativeRequest() {
        return this;
    }

    @Override
    public @Nullable Object getNativeResponse() {
        return null;
    }

    @Override
    public <T> @Nullable T getNativeRequest(@Nullable Class<T> type) {
        return null;
    }

    @Override
    public <T> @Nullable T getNativeResponse(@Nullable Class<T> type) {
        return null;
    }

    @Override
    public @Nullable String getHeader(String name) {
        return null;
    }

    @Override
    public String @Nullable [] getHeaderValues(String name) {
        return null;
    }

    @Override
    public Iterator<String> getHeaderNames() {
        return Collections.emptyIterator();
    }

    @Override
    public @Nullable String getParameter(String name) {
        return null;
    }

    @Override
    public String @Nullable [] getParameterValues(String name) {
        return null;
    }

    @Override
    public Iterator<String> getParameterNames() {
        return Collections.emptyIterator();
    }

    @Override
    public Map<String, String[]> getParameterMap() {
        return Map.of();
    }

    @Override
    public Locale getLocale() {
        return LocaleContextHolder.getLocale();
    }

    @Override
    public String getContextPath() {
        return "";
    }

    @Override
    public @Nullable String getRemoteUser() {
        return null;
    }

    @Override
    public @Nullable Principal getUserPrincipal() {
        return null;
    }

    @Override
    public boolean isUserInRole(String role) {
        return false;
    }

    @Override
    public boolean isSecure() {
        return false;
    }

    @Override
    public boolean checkNotModified(long lastModified) {
        return false;
    }

    @Override
    public boolean checkNotModified(String etag) {
        return false;
    }

    @Override
    public boolean checkNotModified(@Nullable String etag, long lastModified) {
        return false;
    }

    @Override
    public String getDescription(boolean includeClientInfo) {
        return "A call";
    }

    @Override
    public @Nullable Object getAttribute(String name, int scope) {
        return null;
    }

    @Override
    public void setAttribute(String name, Object value, int scope) {}

    @Override
    public void removeAttribute(String name, int scope) {}

    @Override
    public String[] getAttributeNames(int scope) {
        return new String[0];
    }

    @Override
    public void registerDestructionCallback(String name, Runnable callback, int scope) {}

    @Override
    public @Nullable Object resolveReference(String key) {
        return null;
    }

    @Override
    public String getSessionId() {
        return "";
    }

    @Override
    public Object getSessionMutex() {
        return this;
    }
}
