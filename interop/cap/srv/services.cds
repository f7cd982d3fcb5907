@ws
@path: 'json'
service JsonService {
  action send(room : String, text : String, count : Integer);
  action echo(text : String) returns String;

  event received {
    @ws.context room : String;
    text             : String;
    count            : Integer;
  }
}

@ws
@path: 'pcp'
@ws.format: 'pcp'
service PcpService {
  @ws.pcp.action: 'SEND'
  action send(@ws.pcp.message text : String, title : String, count : Integer, flag : Boolean);

  @ws.pcp.event
  @ws.pcp.channel: 'news'
  event mapped {
    @ws.pcp.action kind  : String;
    @ws.pcp.message text : String;
    title                : String;
    count                : Integer;
    flag                 : Boolean;
  }

  @ws.pcp.action: 'FIXED'
  @ws.pcp.message: 'Fixed text'
  @ws.pcp.event: 'other'
  event fixed {
    title : String;
  }

  event plain {
    title : String;
  }

  @ws.pcp.sideEffect
  @ws.pcp.channel: 'sideeffects'
  event changed {
    sideEffectSource : String;
  }
}

@ws
@path: 'cloud'
@ws.format: 'cloudevent'
service CloudService {
  @ws.cloudevent.name: 'com.example.send'
  action send(@ws.cloudevent.subject topic : String, text : String);

  event plain {
    text : String;
  }

  @ws.cloudevent.type: 'com.example.mapped'
  @ws.cloudevent.source: '/mapped'
  @ws.cloudevent.level: 5
  event mapped {
    @ws.cloudevent.subject topic : String;
    text                         : String;
  }

  event modelled {
    specversion     : String;
    type            : String;
    source          : String;
    subject         : String;
    datacontenttype : String;
    data            : {
      text : String;
    }
  }
}
