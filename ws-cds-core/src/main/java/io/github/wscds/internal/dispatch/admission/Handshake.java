package io.github.wscds.internal.dispatch.admission;

import io.github.wscds.WsHandshake;
import io.github.wscds.internal.identity.KeptValues;
import io.github.wscds.internal.transport.RequestWithHeaders;
import jakarta.servlet.http.HttpServletRequest;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.springframework.http.HttpHeaders;
import org.springframework.util.CollectionUtils;
import org.springframework.util.LinkedMultiValueMap;
import org.springframework.util.MultiValueMap;
import org.springframework.web.servlet.support.RequestContextUtils;

/** A copy of a handshake request, which outlives the container's own object. */
record Handshake(
        HttpHeaders headers,
        MultiValueMap<String, String> query,
        String remoteAddress,
        Locale locale,
        Map<String, Object> kept)
        implements WsHandshake, KeptValues.Holder {

    static Handshake of(HttpServletRequest request, KeptValues kept) {
        MultiValueMap<String, String> query = new LinkedMultiValueMap<>();
        request.getParameterMap().forEach((name, values) -> query.put(name, List.of(values)));
        return new Handshake(
                HttpHeaders.readOnlyHttpHeaders(RequestWithHeaders.headersOf(request)),
                CollectionUtils.unmodifiableMultiValueMap(query),
                request.getRemoteAddr(),
                RequestContextUtils.getLocale(request),
                kept.read(request));
    }

    /** Leaves out the headers and the query, which hold credentials. */
    @Override
    public String toString() {
        return "Handshake from " + remoteAddress;
    }
}
