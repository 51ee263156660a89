// TouK's configuration is one block a mock. A closure is a quoted string, a path has no leading slash,
// imports are a block of aliases, and https is a block that is assigned.
quote {
    port=7001
    predicate='{ call -> call.xml.name() == \'askPrice\'}'
    responseHeaders='{ _ -> [currency: "EUR"] }'
    response='{ call -> \'<price/>\' }'
    name='quote'
    path='shop'
}
cancel {
    name='cancel'
    method='PUT'
    soap=true
    statusCode=204
    port=7002
    path='shop'
}
stockOnce {
    name='stockOnce'
    cyclic=true
    maxUses=1
    port=7002
    path='stock'
}
stock {
    name='stock'
    port=7002
    path='stock'
}
invoice {
    imports {
        Money='currency'
        Tax='rates'
    }
    name='invoice'
    port=7003
    path='shop'
}
vault {
    name='vault'
    method='GET'
    soap=false
    port=7443
    path='vault'
    https={
        requireClientAuth=true
        truststorePath='/etc/shop/clients.jks'
        truststorePassword='one'
        keystorePath='/etc/shop/server.jks'
        keystorePassword='two'
        keyPassword='three'
    }
}
