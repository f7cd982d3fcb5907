package io.github.wscds.it;

import io.github.wscds.ODataPath;
import io.github.wscds.annotation.CloudEvents;
import io.github.wscds.annotation.Pcp;
import io.github.wscds.annotation.WsEvent;
import io.github.wscds.annotation.WsFormatAttribute;
import io.github.wscds.annotation.WsIgnore;
import io.github.wscds.annotation.WsService;
import java.time.Instant;
import java.time.LocalDate;
import java.util.List;
import java.util.Map;

/** A service that maps its events to every format. */
@WsService
class Shop {

    @WsEvent
    record Plain(
            String name,
            int count,
            List<String> tags,
            String missing,
            @WsIgnore String secret) {}

    @WsEvent
    @Pcp(action = "PRICE", channel = "amc://shop")
    @Pcp.Event
    @CloudEvents(type = "shop.priced", source = "/shop")
    @CloudEvents.Attribute(name = "version", json = "5")
    @WsFormatAttribute(name = "kind", value = "price")
    record Priced(
            @CloudEvents.Attribute(name = "subject") @WsFormatAttribute
            String item,

            @Pcp.Body String note,
            double price) {}

    @WsEvent
    record Dynamic(
            @Pcp.Action String action,
            @Pcp.Channel String channel,
            @Pcp.Event String event,
            @Pcp.Body @CloudEvents.Attribute(name = "data") byte[] bytes,
            @CloudEvents.Attribute long millis) {}

    @WsEvent
    record Modelled(
            String specversion,
            String type,
            String source,
            String id,
            Instant time,
            int priority,
            Map<String, Object> data) {}

    @WsEvent
    @Pcp.SideEffect
    @Pcp(channel = "stock")
    record Restocked(ODataPath sideEffectSource) {}

    @WsEvent(format = "pcp")
    record AlwaysPcp(String name) {}

    record Order(
            @Pcp.Body String note,
            @CloudEvents.Attribute(name = "subject") String item,
            int count) {}

    @WsEvent
    String message(@Pcp.Body String text) {
        return "message " + text;
    }

    @WsEvent
    @Pcp(action = "BUY")
    @CloudEvents(type = "shop.buy")
    @WsFormatAttribute(name = "name", value = "purchase")
    String buy(Order order) {
        return order.count() + " " + order.item() + " " + order.note();
    }

    @WsEvent
    String typed(int n, boolean flag, LocalDate day, List<Integer> list, Map<String, Integer> map) {
        return n + " " + flag + " " + day + " " + list + " " + map;
    }

    @WsEvent
    byte[] reverse(@Pcp.Body byte[] bytes) {
        return new byte[] {bytes[1], bytes[0]};
    }

    @WsEvent
    @CloudEvents(subject = "fixed")
    String modelled(@CloudEvents.Attribute String subject, int priority, Map<String, Object> data) {
        return subject + " " + priority + " " + data;
    }
}
